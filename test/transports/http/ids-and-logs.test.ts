import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { createMcpHandler } from 'mcbain/mcp';
import pino from 'pino';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, raw, served } from '../../support/servers.js';

const api = apiOf([
  provide('id').callback((_, { id }) => id),
  provide('ids').callback(async function* (_, { id }) {
    yield id;
  }),
  provide('say').callback((_, { log }) => log.info({ a: 1 }, 'hello')),
  provide('crash')
    .route('GET /crash/{token}')
    .param('token', { string: true }, { secret: true })
    .callback(() => JSON.parse('{')),
]);
const message = (method, id = 1) => ({ jsonrpc: '2.0', id, method });

describe.each(Object.entries(ADAPTERS))('X-Request-Id through %s', (_, start) => {
  test('is sent only when asked for', async () => {
    const { headers } = await raw(`${await start(api, {})}/t/id`);
    expect(headers).not.toHaveProperty('x-request-id');
  });

  test('is call.id, also for a stream and a whole batch', async () => {
    const url = await start(api, { requestId: true, jsonRpc: true });
    const body = JSON.stringify([message('t.id'), message('t.id', 2)]);
    for (const [path, sent, count] of [
      ['/t/id', '', 1],
      ['/t/ids', '', 1],
      ['/rpc.json', body, 2],
    ]) {
      const { headers, text } = await raw(url + path, { body: sent });
      expect(text.match(/[\da-f-]{36}/g)).toEqual(Array(count).fill(headers['x-request-id']));
    }
  });

  test('comes with refusals, and a page may read it', async () => {
    const url = await start(api, { requestId: true, cors: ['*'], onError() {} });
    const own = { 'x-request-id': 'abc', origin: 'https://a.example' };
    for (const [status, path, { headers, ...rest }] of [
      [400, '/t/id', { body: '{' }],
      [403, '/t/id', { headers: { host: 'other.example' } }],
      [404, '/t/nope', {}],
      [405, '/t/id', { method: 'PUT' }],
      [500, '/t/crash', {}],
    ])
      expect(await raw(url + path, { ...rest, headers: { ...own, ...headers } })).toMatchObject({
        status,
        headers: {
          'x-request-id': 'abc',
          'access-control-expose-headers': expect.stringContaining('x-request-id'),
        },
      });
  });
});

test('an MCP handler sends the id too', async () => {
  const request = new Request('http://localhost/', { headers: { 'x-request-id': 'abc' } });
  const { status, headers } = await createMcpHandler(api, { requestId: true })(request);
  expect([status, headers.get('x-request-id')]).toEqual([405, 'abc']);
});

test('onError gets the request, and then the method, the declared route and the id', async () => {
  const onError = vi.fn();
  const url = await served(api, { basePath: '/api', jsonRpc: true, onError });
  const headers = { 'x-request-id': 'abc' };
  await fetch(`${url}/crash/hunter2`, { headers });
  await raw(`${url}/t/crash`, { headers });
  await raw(`${url}/rpc.json`, { headers, body: JSON.stringify(message('t.crash')) });
  const call = { id: 'abc', method: 't.crash', transport: 'http' };
  expect(onError.mock.calls.map(([, { method }, told]) => [method, told])).toEqual([
    ['GET', { ...call, route: '/api/crash/{token}' }],
    ['POST', { ...call, route: '/api/t/crash' }],
    ['POST', { ...call, route: '/api/rpc.json', transport: 'json-rpc' }],
  ]);
});

describe('log', () => {
  const send = (log, name = 'say') =>
    createHandler(api, { log })(new Request(`http://localhost/t/${name}`, { method: 'POST' }));

  test('may be pino itself, which needs its this', async () => {
    const lines = [];
    await send(pino({}, { write: (line) => lines.push(JSON.parse(line)) }));
    expect(lines).toMatchObject([{ a: 1, msg: 'hello' }]);
  });

  test('may be a logger that is also a function', async () => {
    const logger = Object.assign(vi.fn(), { info: vi.fn() });
    await send(logger);
    expect([logger.mock.calls, logger.info.mock.calls]).toEqual([[], [[{ a: 1 }, 'hello']]]);
  });

  test('is not made for a call that logs nothing', async () => {
    const log = vi.fn();
    await send(log, 'id');
    expect(log).not.toHaveBeenCalled();
  });

  test.each([
    [() => JSON.parse('{'), 'JSON'],
    [() => {}, 'must return a logger'],
  ])('that fails is printed, and the call goes on', async (log, text) => {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    expect((await send(log)).status).toBe(204);
    expect(printed.mock.calls.map(String)).toEqual([expect.stringContaining(text)]);
    printed.mockRestore();
  });
});
