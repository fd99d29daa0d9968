import { once } from 'node:events';
import http2 from 'node:http2';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { provide } from 'mcbain';
import { createHandler, createListener } from 'mcbain/http';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { afterFile } from '../../support/clean-up.js';
import { ADAPTERS, served } from '../../support/servers.js';

const closed = vi.fn();
const api = apiOf([
  provide('broken')
    .param('ms', 'integer')
    .readonly()
    .callback(async function* ({ ms }) {
      yield new Uint8Array([65, 66]);
      if (ms) await sleep(ms);
      throw new Error('the disk failed');
    }),
  provide('endless')
    .param('size', 'integer')
    .readonly()
    .callback(async function* ({ size }, { signal }) {
      try {
        for (;;) yield await sleep(5, new Uint8Array(size));
      } finally {
        closed(signal.aborted);
      }
    }),
]);
const quiet = { onError() {} };

async function overHttp2(path) {
  const server = http2.createServer(createListener(api, quiet)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  afterFile(() => {
    session.destroy();
    server.close();
  });
  return session.request({ ':path': path }).on('error', () => {});
}

describe.each([0, 30])('a download that fails after %i ms', (ms) => {
  const path = `/t/broken?ms=${ms}`;

  test.each(Object.entries(ADAPTERS))('is no success through %s', async (_, start) => {
    const isWhole = fetch((await start(api, quiet)) + path).then((response) =>
      response.arrayBuffer().then(() => response.ok),
    );
    expect(await isWhole.catch(() => false)).toBe(false);
  });

  test('fails the body of a Fetch response', async () => {
    const response = await createHandler(api, quiet)(new Request(`http://localhost${path}`));
    await expect(response.arrayBuffer()).rejects.toThrow('failed before its end');
  });

  test('resets its HTTP/2 stream with an error', async () => {
    const stream = await overHttp2(path);
    await new Promise((resolve) => stream.resume().on('close', resolve));
    expect(stream.rstCode).toBe(http2.constants.NGHTTP2_INTERNAL_ERROR);
  });
});

test('a download that fails resets an HTTP/1.0 connection', async () => {
  const socket = connect(new URL(await served(api, quiet)).port, '127.0.0.1');
  socket.write('GET /t/broken?ms=200 HTTP/1.0\r\nhost: localhost\r\n\r\n');
  await expect(socket.toArray()).rejects.toMatchObject({ code: 'ECONNRESET' });
});

test.each([1, 1e6])(
  'a caller who leaves HTTP/2 aborts a download in chunks of %i',
  async (size) => {
    closed.mockClear();
    const stream = await overHttp2(`/t/endless?size=${size}`);
    await once(stream, 'readable');
    stream.close(http2.constants.NGHTTP2_CANCEL);
    stream.resume();
    await vi.waitFor(() => expect(closed).toHaveBeenCalledWith(true), 3000);
  },
);
