import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createBus } from 'mcbain/events';
import { serve } from 'mcbain/http';
import { expect, onTestFinished, test, vi } from 'vitest';

async function served() {
  const bus = await createBus({ events: { count: 'integer' } });
  const calls = [];
  const watch = provide()
    .throws('EventsLost', { status: 410 })
    .callback(async function* (_, { lastEventId: after, signal, fail }) {
      calls.push(after);
      yield* bus.subscribe('count', { after, signal, fail });
    });
  const plain = provide().callback((_, { lastEventId: after }) =>
    bus.subscribe('count', { after }),
  );
  const bad = provide().callback(() => bus.publish('count', 'secret'));
  const api = createApi({ name: 'A', topics: { T: topic({ methods: { watch, plain, bad } }) } });
  const server = await serve(api, { port: 0, closeTimeout: 50, onError() {}, log: false });
  onTestFinished(() => server.close());
  return { api, bus, calls, server, client: createClient(server.url) };
}

const failureOf = (call) => call.then(Array.fromAsync).catch((error) => error);
const headers = { 'last-event-id': 'garbage' };

test('EventsLost is a 410 that passes isError, in code and over HTTP', async () => {
  const { api, client } = await served();
  for (const caller of [api, client]) {
    const error = await failureOf(Promise.resolve(caller.call('t.watch', {}, { headers })));
    expect(error).toMatchObject({ status: 410, message: expect.stringContaining('reload') });
    expect(caller.isError(error, 't.watch', 'EventsLost')).toBe(true);
  }
  const undeclared = await failureOf(client.call('t.plain', {}, { headers }));
  expect(undeclared).toMatchObject({ status: 410, code: 'EventsLost' });
});

test('a client gets plain events, and comes back when the bus closes', async () => {
  const { bus, calls, client } = await served();
  const events = await client.call('t.watch', {}, { reconnect: true });
  await bus.publish('count', 1);
  expect(await events.next()).toEqual({ done: false, value: 1 });
  await bus.close();
  const next = events.next();
  await vi.waitUntil(() => calls.length > 1, 10_000);
  expect(calls[1]).toMatch(/-1$/);
  await Promise.all([events.return(), next]);
});

test('a caller in code gets plain events from a subscription that a method returns', async () => {
  const { api, bus } = await served();
  const events = api.call('t.plain');
  await bus.publish('count', 1);
  expect(await events.next()).toEqual({ done: false, value: 1 });
  await events.return();
});

test('a bad event is the fault of the API, and not of its caller', async () => {
  const { client } = await served();
  expect(await failureOf(client.call('t.bad'))).toMatchObject({ code: 'InternalError' });
});
