import jayson from 'jayson/promise/index.js';
import { JSONRPCClient } from 'json-rpc-2.0';
import { NotFound, provide } from 'mcbain';
import * as v from 'valibot';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, raw, served } from '../../support/servers.js';

const noted = [];
const methods = [
  provide('add')
    .param('a', v.number())
    .param('b', v.number())
    .callback(({ a, b }) => a + b),
  provide('note')
    .param('text', v.any())
    .callback(({ text }) => void noted.push(text)),
  provide('year')
    .param('at', v.date())
    .callback(({ at }) => at.getUTCFullYear()),
  provide('gone')
    .throws('Gone', { status: 410 })
    .callback((_, call) => call.fail('Gone')),
  provide('absent').callback(() => Promise.reject(new NotFound('No such row'))),
  provide('crash').callback(() => Promise.reject(new Error('password=hunter2'))),
  provide('bytes').callback(() => new Blob(['hi'])),
  provide('count').callback(async function* () {
    yield noted.push('ran');
  }),
  provide('who')
    .use((call, next) => next({ context: { user: call.headers.get('x-user') } }))
    .callback((_, { context, response }) => {
      response.status = 201;
      response.headers.append('set-cookie', `user=${context.user}`);
      return context.user;
    }),
];
const api = apiOf(methods);
const call = (method, params, id = 1) => ({ jsonrpc: '2.0', id, method: `t.${method}`, params });

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  let url = '';
  beforeAll(async () => {
    const limits = { batch: 5, nesting: 4 };
    url = `${await start(api, { jsonRpc: true, limits, onError() {} })}/rpc.json`;
  });
  const send = async (body) =>
    JSON.parse(
      (await raw(url, { body: typeof body === 'string' ? body : JSON.stringify(body) })).text,
    );

  test.each([
    [call('add', { a: 1, b: 2 }), 3],
    [call('add', [1, 2], 'x'), 3],
    [call('year', { at: '2026-01-02' }, null), 2026],
    [call('note', { text: [[[1]]] }, 0), null],
    [call('bytes'), 'aGk='],
  ])('%j', async (request, result) => {
    expect(await send(request)).toEqual({ jsonrpc: '2.0', id: request.id, result });
  });

  test.each([
    ['{', null, -32700],
    ['', null, -32700],
    [[], null, -32600],
    [5, null, -32600],
    [{ jsonrpc: '2.0', method: 1 }, null, -32600],
    [{ id: 7, method: 't.add' }, 7, -32600],
    [call('add', 'bar'), 1, -32600],
    [call('add', {}, {}), null, -32600],
    [Array(6).fill(call('add')), null, -32600],
    [call('ad'), 1, -32601],
    [call('add', { a: 1 }), 1, -32602],
    [call('add', [1, 2, 3]), 1, -32602],
    [call('note', { text: [[[[[1]]]]] }), 1, -32602],
    [call('crash'), 1, -32603],
    [call('gone'), 1, 410],
    [call('absent'), 1, 404],
  ])('%j gets an error for the id %j: %i', async (request, id, code) => {
    const response = await send(request);
    expect(response).toMatchObject({ id, error: { code, data: { type: 'about:blank' } } });
    expect(JSON.stringify(response)).not.toContain('hunter2');
  });

  test('a batch answers all but its notifications', async () => {
    const { id: _, ...notification } = call('note', { text: 'told' });
    const responses = await send([call('add', [1, 2], 1), notification, 1, call('add', [], 2)]);
    expect(responses).toMatchObject([
      { id: 1, result: 3 },
      { id: null, error: { code: -32600 } },
      { id: 2, error: { data: { rejects: { a: ['required(1)'] } } } },
    ]);
    expect(noted.pop()).toBe('told');
    const quiet = [notification, { ...notification, method: 'no.such' }];
    expect(await raw(url, { body: JSON.stringify(quiet) })).toMatchObject({
      status: 204,
      text: '',
    });
  });

  test('a stream is refused before it runs', async () => {
    expect((await send(call('count'))).error.message).toContain('at its own address');
    expect(noted).not.toContain('ran');
  });

  test('middleware gets the headers, and each call may set a cookie', async () => {
    const body = JSON.stringify([call('who'), call('who')]);
    expect(await raw(url, { body, headers: { 'x-user': 'ann' } })).toMatchObject({
      status: 200,
      headers: { 'set-cookie': ['user=ann', 'user=ann'] },
    });
  });

  test('a form cannot reach it', async () => {
    const headers = { 'content-type': 'text/plain' };
    expect((await raw(url, { headers, body: JSON.stringify(call('who')) })).status).toBe(415);
  });
});

test('it is off unless it is asked for', async () => {
  const body = JSON.stringify(call('add', [1, 2]));
  expect((await raw(`${await served(api)}/rpc.json`, { body })).status).toBe(404);
});

test('observers hear of each call, and hidden docs suggest no name', async () => {
  const end = vi.fn();
  const url = await served(apiOf(methods, { observers: [{ end }] }), {
    jsonRpc: true,
    docs: false,
  });
  const { text } = await raw(`${url}/rpc.json`, {
    body: JSON.stringify([call('ad'), call('add', [1, 2])]),
  });
  expect(text).not.toContain('suggestion');
  expect(end.mock.calls.flat()).toMatchObject([
    { method: 't.ad', transport: 'json-rpc', status: 404 },
    { method: 't.add', transport: 'json-rpc', status: 200 },
  ]);
});

test('jayson calls it', async () => {
  const client = jayson.Client.http(`${await served(api, { jsonRpc: true })}/rpc.json`);
  expect((await client.request('t.add', [1, 2])).result).toBe(3);
  const batch = [{ a: 1, b: 1 }, {}].map((params) =>
    client.request('t.add', params, undefined, false),
  );
  expect(await client.request(batch)).toMatchObject([{ result: 2 }, { error: { code: -32602 } }]);
  await client.request('t.note', { text: 'jayson' }, null);
  expect(noted).toContain('jayson');
});

test('json-rpc-2.0 calls it', async () => {
  const url = `${await served(api, { jsonRpc: true })}/rpc.json`;
  const client = new JSONRPCClient(async (request) =>
    client.receive(JSON.parse((await raw(url, { body: JSON.stringify(request) })).text)),
  );
  expect(await client.request('t.add', { a: 1, b: 2 })).toBe(3);
  await expect(client.request('t.gone', {})).rejects.toMatchObject({ data: { code: 'Gone' } });
});
