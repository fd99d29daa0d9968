import { createApi, provide, topic } from 'mcbain';
import { expect, test } from 'vitest';
import { broker, clientOn, workerOn } from '../../support/broker.js';

const keys = [];
const who = provide('who').callback((_, { headers, response }) => {
  response.headers.set('x-seen', 'yes');
  return [headers.get('x-tenant'), headers.get('x-app')];
});
const busy = provide('busy')
  .throws('Busy', { status: 503, description: 'It is busy.' })
  .callback((_, call) => {
    keys.push(call.headers.get('idempotency-key'));
    return call.fail('Busy');
  });
const apiNamed = (name) => createApi({ name, topics: { T: topic({ methods: [who, busy] }) } });

const { url } = await broker();
await workerOn(url, apiNamed('Shop'));
const client = await clientOn(url, 'Shop', { retry: 1, headers: { 'x-app': 'shop' } });

test('a call has its own headers, and onResponse gets those of its reply', async () => {
  const seen = [];
  const onResponse = ({ status, headers }) => seen.push([status, headers.get('x-seen')]);
  const options = { headers: { 'x-tenant': 'a' }, onResponse };
  expect(await client.call('t.who', {}, options)).toEqual(['a', 'shop']);
  expect(await client.call('t.who')).toEqual([null, 'shop']);
  expect(seen).toEqual([[200, 'yes']]);
});

test("a method's own 503 is repeated only with a key", async () => {
  const statuses = [];
  const onResponse = ({ status }) => statuses.push(status);
  await client.safeCall('t.busy');
  await client.safeCall('t.busy', {}, { headers: { 'idempotency-key': 'k' }, onResponse });
  expect([keys, statuses]).toEqual([
    [null, 'k', 'k'],
    [503, 503],
  ]);
});

test('a call that found no worker is repeated', async () => {
  let count = 0;
  async function headers() {
    if (++count === 2) await workerOn(url, apiNamed('Late'));
    return { 'x-tenant': `attempt ${count}` };
  }
  const early = await clientOn(url, 'Late', { retry: 3, headers });
  expect(await early.call('t.who')).toEqual(['attempt 2', null]);
});

test('get is refused', async () => {
  await expect(client.call('t.who', {}, { get: true })).rejects.toThrow('NATS has no GET');
});
