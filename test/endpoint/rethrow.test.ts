import express from 'express';
import { MethodError, provide } from 'mcbain';
import { createEndpoint } from 'mcbain/endpoint';
import { createHandler, createListener, serve } from 'mcbain/http';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';
import { listening } from '../support/servers.js';

const redirect = new Error('redirect');
const fault = new Error('fault');

function setUp(rethrow = (error) => error === redirect) {
  const seen = { faults: [], ended: [], undone: [], statuses: [] };
  const throwing = (name, error) => provide(name).callback(() => Promise.reject(error));
  const api = apiOf(
    [
      provide('leave')
        .undoable()
        .use((call, next) => {
          call.onEnd(({ error }) => seen.ended.push(error));
          return next();
        })
        .callback(async (_, { onUndo }) => {
          await onUndo('t.undo', {});
          throw redirect;
        }),
      provide('undo').callback(() => seen.undone.push('step')),
      throwing('fail', fault),
      throwing('refuse', new MethodError('No', { status: 409 })),
      provide('items')
        .param('count', 'integer')
        .callback(async function* ({ count }) {
          yield* Array(count).fill(1);
          throw redirect;
        }),
    ],
    {
      observers: [
        { end: ({ status, transport }) => transport === 'action' && seen.statuses.push(status) },
      ],
    },
  );
  return { api, seen, options: { rethrow, onError: (error) => seen.faults.push(error) } };
}
function endpointWith(rethrow) {
  const { api, seen, options } = setUp(rethrow);
  return { seen, ...createEndpoint(api, { ...options, transport: 'action' }) };
}
const request = (path, body = {}, url = 'http://localhost') =>
  new Request(url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

describe('an endpoint', () => {
  test('rejects with the error itself, after the rollback and the hooks', async () => {
    const { invoke, seen } = endpointWith();
    await expect(invoke({ method: 't.leave' })).rejects.toBe(redirect);
    expect(seen).toEqual({ faults: [], ended: [redirect], undone: ['step'], statuses: [499] });
  });

  test('throws it from a stream', async () => {
    const { items } = await endpointWith().invoke({ method: 't.items', params: { count: 1 } });
    await expect(Array.fromAsync(items)).rejects.toBe(redirect);
  });

  test('keeps its own answers', async () => {
    const { invoke } = endpointWith(() => true);
    for (const [method, status] of Object.entries({ 't.refuse': 409, 't.items': 400, 't.no': 404 }))
      expect((await invoke({ method })).problem.status).toBe(status);
  });

  const broken = new Error('broken');
  test.each([
    ['false', () => false, [fault]],
    ['a promise', async () => true, [fault]],
    [
      'an error',
      () => {
        throw broken;
      },
      [broken, fault],
    ],
  ])('has a fault if rethrow gives %s', async (_, rethrow, faults) => {
    const { invoke, seen } = endpointWith(rethrow);
    expect((await invoke({ method: 't.fail' })).problem.status).toBe(500);
    expect(seen.faults).toEqual(faults);
  });
});

describe('a handler', () => {
  test('rejects for a method, a stream without items, context and guardDocs', async () => {
    const { api, seen, options } = setUp();
    const handler = createHandler(api, options);
    await expect(handler(request('/t/leave'))).rejects.toBe(redirect);
    await expect(handler(request('/t/items', { count: 0 }))).rejects.toBe(redirect);
    const leave = () => Promise.reject(redirect);
    const guarded = createHandler(api, { ...options, context: leave, guardDocs: leave });
    await expect(guarded(request('/t/fail'))).rejects.toBe(redirect);
    await expect(guarded(new Request('http://localhost/'))).rejects.toBe(redirect);
    expect(seen.faults).toEqual([]);
  });

  test('has a fault where the host cannot take over', async () => {
    const { api, seen, options } = setUp();
    const handler = createHandler(api, { ...options, jsonRpc: true });
    const rpc = request('/rpc.json', { jsonrpc: '2.0', id: 1, method: 't.leave' });
    for (const asked of [request('/t/items', { count: 2 }), rpc])
      expect(await (await handler(asked)).text()).toContain('InternalError');
    expect(seen.faults).toEqual([redirect, redirect]);
  });
});

test("a listener's error reaches Express, and a shutdown does not wait for it", async () => {
  const { api, seen, options } = setUp();
  const listener = createListener(api, options);
  const app = express().use(listener, (error, _request, response, _next) =>
    response.status(418).send(error.message),
  );
  const response = await fetch(request('/t/leave', {}, await listening(app)));
  expect([response.status, await response.text()]).toEqual([418, 'redirect']);
  await listener.close();
  expect(seen.faults).toEqual([]);
});

test('rethrow must be a function, and serve has no host for it', async () => {
  const { api, options } = setUp();
  expect(() => endpointWith(true)).toThrow(/rethrow must be a function/);
  expect(() => createHandler(api, { rethrow: true })).toThrow(/rethrow must be a function/);
  await expect(serve(api, { ...options, port: 0 })).rejects.toThrow(/rethrow/);
});
