import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { CLIENTS, textOf } from '../../support/mcp.js';
import { playThrough, QUIET_STREAMS, quietApi, withFakeClock } from '../../support/quiet.js';

describe.each([{}, { native: true }, { batch: true }])('the client with %o', (options) => {
  test.each(QUIET_STREAMS)('reads %s, and is never left in silence', async (_, steps, items) => {
    expect(await playThrough(createClient, options, steps)).toEqual({ items, silence: 5000 });
  });
});

test('the client reads bytes after a long wait', async () => {
  const { items } = await playThrough(createClient, {}, [60_000, 'bytes', 60_000, 'bytes']);
  expect(items).toEqual([new Uint8Array([7]), new Uint8Array([7])]);
});

test('plain JSON Lines get spaces, and a control line still starts its line', async () => {
  const body = JSON.stringify({ steps: ['one', 11_000, 'two', 6000, 'fail'] });
  const headers = { 'content-type': 'application/json' };
  const request = new Request('http://localhost/t/play', { method: 'POST', headers, body });
  const text = await withFakeClock(async () => (await createHandler(quietApi)(request)).text());
  expect(text).toMatch(/^"one"\n {2}"two"\n \n\{"\$error":.*\}\n$/);
});

describe.each(Object.entries(CLIENTS))('a slow MCP call from %s', (_, connect) => {
  async function slowCall(callback) {
    const handler = createHandler(apiOf(provide('m').callback(callback)), { mcp: true });
    const texts = [];
    const fetch = async (url, init) => {
      const response = await handler(new Request(url, init));
      texts.push(response.clone().text().catch(String));
      return response;
    };
    const { call } = await connect({ url: 'http://localhost/mcp', fetch });
    const result = await withFakeClock(() => call('t_m', {}));
    return [textOf(result), (await texts.at(-1)).match(/^:/gm)?.length];
  }
  const wait = () => new Promise((resolve) => setTimeout(resolve, 17_000));

  test('has heartbeats before its result', async () => {
    expect(await slowCall(() => wait().then(() => 7))).toEqual([expect.stringContaining('7'), 3]);
  });
});

test('a caller who leaves a slow MCP call aborts it', async () => {
  const aborted = vi.fn();
  const stuck = provide('m').callback(
    (_, { signal }) =>
      new Promise((resolve) => signal.addEventListener('abort', () => resolve(aborted()))),
  );
  const handler = createHandler(apiOf(stuck), { mcp: true });
  const fetch = async (url, init) => {
    const response = await handler(new Request(url, init));
    if (!init.body?.includes('tools/call')) return response;
    await response.body.cancel();
    throw new Error('left');
  };
  const { call } = await CLIENTS['client 2, 2026-07-28']({ url: 'http://localhost/mcp', fetch });
  await withFakeClock(() => call('t_m', {}).catch(String));
  await vi.waitFor(() => expect(aborted).toHaveBeenCalledOnce());
});
