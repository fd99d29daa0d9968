import { createApi, provide, topic } from 'mcbain';
import { BadRequest, createClient, methodsOf } from 'mcbain/client';
import { createQueries } from 'mcbain/query';
import { describe, expect, test } from 'vitest';
import { served } from '../../support/servers.js';

const who = provide('who').callback((_, { headers, response }) => {
  response.headers.set('x-seen', headers.get('x-tenant') ?? 'none');
  return [headers.get('x-tenant'), headers.get('x-app')];
});
const inner = provide('inner')
  .throws('Gone', { status: 410, description: 'It has gone.' })
  .callback((_, call) => call.fail('Gone'));
const outer = provide('outer').callback(() => api.call('t.inner'));
const api = createApi({ name: 'A', topics: { T: topic({ methods: [who, inner, outer] }) } });
const url = await served(api, { jsonRpc: true });

describe.each([false, true])('with batch: %s', (batch) => {
  const client = createClient(url, { batch, headers: { 'x-app': 'shop', 'x-tenant': 'all' } });

  test("a call's headers are its own, over the client's", async () => {
    const results = await Promise.all([
      client.call('t.who', {}, { headers: { 'X-Tenant': 'a' } }),
      client.call('t.who'),
      methodsOf(client).t.who({}, { headers: async () => [['x-tenant', 'b']] }),
      createQueries(client)
        .mutationOptions('t.who', { call: { headers: { 'x-tenant': 'c' } } })
        .mutationFn({}),
    ]);
    expect(results).toEqual(['a', 'all', 'b', 'c'].map((tenant) => [tenant, 'shop']));
  });

  test('onResponse gets the response of a result and of an error', async () => {
    const seen = [];
    const onResponse = ({ status, headers }) => seen.push([status, headers.get('x-seen')]);
    await client.call('t.who', {}, { onResponse });
    await client.safeCall('t.inner', {}, { onResponse });
    expect(seen).toEqual([
      [200, 'all'],
      [410, null],
    ]);
  });

  test('a call rejects with what onResponse throws', async () => {
    const error = new Error('Wrong version');
    const onResponse = () => Promise.reject(error);
    await expect(client.call('t.who', {}, { onResponse, retry: 2 })).rejects.toBe(error);
  });

  test("a sibling's error has the caller's line, and is not the method's own", async () => {
    async function placeOrder() {
      await client.call('t.outer');
    }
    const error = await placeOrder().catch((thrown) => thrown);
    expect(error.stack).toMatch(/^MethodError: It has gone.\n(.*\n)? +at async placeOrder /);
    expect([error.code, client.isError(error, 't.outer')]).toEqual(['Gone', false]);
  });
});

describe('get', () => {
  const fetch = (target, { method, headers }) =>
    Response.json([method, target, headers['content-type']]);

  test('has its own address for the native form, and a dry run is a POST', async () => {
    const send = (options, call) =>
      createClient('/api', { fetch, ...options }).call('a.b', { q: '&' }, { get: true, ...call });
    const address = '/api/a/b.json?params=%7B%22q%22%3A%22%26%22%7D';
    expect(await send({ batch: true })).toEqual(['GET', address, null]);
    expect(await send({ native: true })).toEqual(['GET', `${address}&native`, null]);
    expect(await send({}, { dryRun: true })).toEqual(['POST', '/api/a/b', 'application/json']);
  });

  test.each([
    [{ file: new Blob(['a']) }, 'A GET cannot carry a file. Call without get.'],
    [{ text: 'a'.repeat(8000) }, 'The query of a GET is over 8000 characters. Call without get.'],
  ])('refuses what a query cannot carry: %#', async (params, message) => {
    const { error } = await createClient('/api', { fetch }).safeCall('a.b', params, { get: true });
    expect([error instanceof BadRequest, error.message]).toEqual([true, message]);
  });

  test('keeps the parameters out of an error', async () => {
    const broken = (target) => Promise.reject(new Error(`Cannot reach ${target}`));
    const client = createClient('/api', { fetch: broken });
    const { error } = await client.safeCall('a.b', { pin: 'hunter' }, { get: true });
    expect(error.message).toBe(
      'The connection to /api/a/b.json failed: Cannot reach /api/a/b.json',
    );
  });
});
