import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { McBainError, provide } from 'mcbain';
import { serve } from 'mcbain/http';
import { serveSocket } from 'mcbain/socket';
import { describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { raw, served } from '../../support/servers.js';
import { apiOf, socketClient, socketUrl } from '../../support/sockets.js';

const api = apiOf([
  provide('headers').callback((_, { headers }) => Object.fromEntries(headers)),
  provide('user').callback((_, { context }) => context.user),
]);
const PAGE = 'https://app.example.com';

async function refusalOf(url, headers) {
  const [, response] = await once(new WebSocket(url, { headers }), 'unexpected-response');
  return `${response.statusCode} ${JSON.parse(await text(response)).detail}`;
}

const headersSeen = async (options, handshake, headers?) =>
  socketClient(await socketUrl(api, options), { handshake, headers }).call('t.headers');

describe('the handshake', () => {
  test.each([PAGE, 'null', 'http://127.0.0.1:1'])('refuses a page at %s', async (origin) => {
    expect(await refusalOf(await socketUrl(api), { origin })).toMatch(/^403 .*origin in cors/);
  });

  test("takes the server's own page, with its cookies", async () => {
    const url = await socketUrl(api);
    const handshake = { origin: new URL(url).origin, cookie: 'sid=1' };
    expect(await socketClient(url, { handshake }).call('t.headers')).toMatchObject(handshake);
  });

  test.each([
    [['*'], false],
    [[PAGE], false],
    [{ origins: [PAGE], credentials: true }, true],
  ])("with cors %j, another site's cookies count: %s", async (cors, counts) => {
    const handshake = { origin: PAGE, cookie: 'sid=1', authorization: 'Basic YTpi' };
    const seen = await headersSeen({ cors }, handshake);
    expect(['cookie' in seen, 'authorization' in seen]).toEqual([counts, counts]);
  });

  test('refuses a Host that is not listed', async () => {
    const host = 'api.example.com';
    expect(await refusalOf(await socketUrl(api), { host })).toMatch(/^403 .*in its hosts/);
    expect(await headersSeen({ hosts: [host] }, { host })).toMatchObject({ host });
  });

  test('is checked by serveSocket too, which tells the client why', async () => {
    const { port1, port2 } = new MessageChannel();
    const client = socketClient(port2);
    const call = client.safeCall('t.user');
    serveSocket(api, port1, { headers: new Headers({ origin: PAGE, host: 'localhost' }) });
    expect((await call).error).toMatchObject({ status: 403, code: 'Forbidden' });
  });

  test('is taken under basePath alone, and other upgrades stay plain HTTP', async () => {
    const url = await served(api, { websocket: true, basePath: '/api' });
    expect(await socketClient(`${url}/ws`).call('t.user')).toBeUndefined();
    expect(await refusalOf(new URL('/ws', url))).toMatch(/^404/);
    const headers = { connection: 'upgrade', upgrade: 'h2c' };
    expect((await raw(`${url}/t/headers`, { headers, body: '{}' })).status).toBe(200);
  });

  test('is off by default', async () => {
    expect(await refusalOf(`${await served(api)}/ws`)).toMatch(/^404/);
  });
});

describe("a call's headers", () => {
  test.each(['x-forwarded-user', 'x-forwarded-for', 'cookie', 'origin'])(
    'cannot hold %s',
    async (name) => {
      await expect(headersSeen({}, {}, { [name]: 'root' })).rejects.toThrow(
        `cannot set the header ${name}. List it in allowHeaders.`,
      );
    },
  );

  test("cannot replace one of the handshake's", async () => {
    await expect(
      headersSeen({}, { authorization: 'Bearer proxy' }, { authorization: 'Bearer own' }),
    ).rejects.toThrow('cannot replace the header authorization');
  });

  test('hold what allowHeaders lists, in place of authorization', async () => {
    const options = { websocket: { allowHeaders: ['X-Key'] } };
    expect(await headersSeen(options, {}, { 'x-key': 'a' })).toMatchObject({ 'x-key': 'a' });
    await expect(headersSeen(options, {}, { authorization: 'a' })).rejects.toThrow('cannot set');
  });

  test("leave out the handshake's that describe one call", async () => {
    const seen = await headersSeen({}, { 'idempotency-key': 'a', 'x-forwarded-user': 'ann' });
    expect(seen['x-forwarded-user']).toBe('ann');
    expect(seen).not.toHaveProperty('idempotency-key');
  });

  test('reach context at each call, so an expired token is noticed', async () => {
    const valid = new Set(['one', 'two']);
    function context({ headers, socket }) {
      if (valid.has(headers.authorization))
        return { user: `${headers.authorization} ${socket.remoteAddress}` };
      throw new McBainError('Sign in', { status: 401, code: 'Unauthorized' });
    }
    let authorization = 'one';
    const headers = () => ({ authorization });
    const client = socketClient(await socketUrl(api, { context }), { headers });
    expect(await client.call('t.user')).toBe('one 127.0.0.1');
    valid.delete('one');
    await expect(client.call('t.user')).rejects.toMatchObject({ status: 401 });
    authorization = 'two';
    expect(await client.call('t.user')).toBe('two 127.0.0.1');
  });
});

describe('options', () => {
  test.each([
    [{ websocket: true, defaultAddresses: false }, 'websocket (--websocket) calls methods by name'],
    [{ websocket: 'yes' }, 'websocket: give an object'],
    [{ websocket: { path: '/' } }, 'there is no path'],
    [{ websocket: { limits: { calls: 0 } } }, 'limits.calls must be a whole number'],
    [{ websocket: { allowHeaders: 'x' } }, 'allowHeaders must be a list'],
  ])('serve refuses %j', async (options, message) => {
    const routed = apiOf([provide('m').route('POST /m').callback(vi.fn())]);
    await expect(serve(routed, { port: 0, ...options })).rejects.toThrow(message);
  });

  test.each([
    [{ cors: [PAGE] }, "need the handshake's headers"],
    [{ cors: PAGE, headers: {} }, 'must be lists of strings'],
    [{ heartbeat: -1 }, 'heartbeat must be'],
    [{ onEror: 1 }, 'onEror'],
  ])('serveSocket refuses %j', (options, message) => {
    expect(() => serveSocket(api, new MessageChannel().port1, options)).toThrow(message);
  });
});
