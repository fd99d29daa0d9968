import { cpSync, rmSync } from 'node:fs';
import { jetstreamManager } from '@nats-io/jetstream';
import { createBus, EventsLost } from 'mcbain/events';
import { describe, expect, test, vi } from 'vitest';
import { broker, jetStreamBroker, plainConnection } from '../../support/broker.js';
import { afterFile } from '../../support/clean-up.js';
import { idNow, take } from '../../support/events.js';
import { folderWith } from '../../support/projects.js';

const STREAM = 'mcbain-events';

async function busOn(nats, options = {}) {
  const bus = await createBus({ events: { count: 'integer', at: 'date' }, nats, ...options });
  afterFile(bus.close);
  return bus;
}

async function setUp(options = {}) {
  const server = await jetStreamBroker();
  const another = () => busOn({ servers: server.url }, options);
  const manager = async () => jetstreamManager(await plainConnection(server.url));
  return { server, another, manager, bus: await another() };
}

async function publishAll(bus, numbers) {
  for (const number of numbers) await bus.publish('count', number);
}

const expectLost = (events) => expect(take(events, 1)).rejects.toThrow(EventsLost);

/** A real connection, whose publishes pass `around` and whose other requests pass `gate`. */
async function meddled(url) {
  const connection = await plainConnection(url);
  const request = connection.request.bind(connection);
  const hooks = { connection, around: (send) => send(), gate: (_) => {} };
  connection.request = async (subject, ...rest) => {
    if (subject === STREAM) return hooks.around(() => request(subject, ...rest));
    hooks.gate(subject);
    return request(subject, ...rest);
  };
  return hooks;
}

/** Runs `work` while a bus is cut off from its stream. By its second failed request, it has stopped reading. */
async function whileHeld(hooks, work) {
  let failures = 0;
  hooks.gate = (subject) => {
    if (subject.includes('STREAM.INFO')) failures++;
    throw new Error('timeout');
  };
  await vi.waitUntil(() => failures > 1, 20_000);
  await work();
  hooks.gate = () => {};
}

describe.concurrent('a bus on JetStream', () => {
  test('resumes on any other, with keys and dates, and has one consumer', async () => {
    const { bus, another, manager } = await setUp();
    const after = await idNow(bus, 'at');
    for (const [time, key] of ['*', 'a b.>', '*'].entries())
      await bus.publish('at', new Date(time), { key });
    const other = await another();
    const subscribers = [1, 2, 3].map(() => other.subscribe('at', { key: '*', after }));
    const fresh = other.subscribe('at', { key: '*' });
    await bus.publish('at', new Date(9), { key: '*' });
    for (const events of subscribers)
      expect(await take(events, 3)).toEqual([new Date(0), new Date(2), new Date(9)]);
    expect(await take(fresh, 1)).toEqual([new Date(9)]);
    expect((await (await manager()).streams.info(STREAM)).state.consumer_count).toBe(2);
  });

  test('waits for an id from a bus that is ahead of it', async () => {
    const { server, bus } = await setUp();
    const hooks = await meddled(server.url);
    const behind = await busOn({ connection: hooks.connection });
    let taken = [];
    await whileHeld(hooks, async () => {
      await bus.publish('count', 1);
      taken = take(behind.subscribe('count', { after: await idNow(bus, 'count') }), 1);
      await bus.publish('count', 2);
    });
    expect(await taken).toEqual([2]);
  });

  test('refuses an id that is too old, from the future or of another stream', async () => {
    const { server, bus, another } = await setUp({ keep: 2 });
    const old = await idNow(bus, 'count');
    await publishAll(bus, [1, 2, 3]);
    const foreign = await idNow(await busOn({ servers: server.url, stream: 'other' }), 'count');
    const ids = [old, old.replace(/0$/, '4'), foreign, 'garbage'];
    const buses = [bus, await another()];
    await Promise.all(
      buses.flatMap((one) => ids.map((after) => expectLost(one.subscribe('count', { after })))),
    );
  });

  test('gives each event once and in order while the broker is killed twice', async () => {
    const { server, bus, another } = await setUp();
    const numbers = [...Array(300).keys()];
    const after = await idNow(bus, 'count');
    const taken = take((await another()).subscribe('count'), 300);
    const published = numbers.map((number) => bus.publish('count', number));
    for (const at of [50, 150]) {
      await published[at];
      await server.kill();
      await server.restart();
    }
    await Promise.all(published);
    expect(await taken).toEqual(numbers);
    expect(await take((await another()).subscribe('count', { after }), 300)).toEqual(numbers);
  });

  test('stores an event once whose confirmation was lost', async () => {
    const { server, bus, manager } = await setUp();
    const hooks = await meddled(server.url);
    let attempts = 0;
    hooks.around = async (send) => {
      const reply = await send();
      if (++attempts < 3) throw new Error('timeout');
      return reply;
    };
    const events = bus.subscribe('count');
    const publisher = await busOn({ connection: hooks.connection });
    await Promise.all([1, 2].map((number) => publisher.publish('count', number)));
    for (const one of [publisher, bus]) await one.publish('count', 3, { idempotencyKey: 'é\n' });
    await bus.publish('count', 4);
    expect(await take(events, 4)).toEqual([1, 2, 3, 4]);
    expect([attempts, (await (await manager()).streams.info(STREAM)).state.messages]).toEqual([
      5, 4,
    ]);
  });

  test.each([
    ['purged', (streams) => streams.purge(STREAM)],
    ['purged in part', (streams) => streams.purge(STREAM, { keep: 1 })],
    ['deleted in the middle', (streams) => streams.deleteMessage(STREAM, 3, false)],
    ['deleted at the end', (streams) => streams.deleteMessage(STREAM, 4, false)],
  ])('tells of events that were %s before it read them', async (_, remove) => {
    const { server, bus, another, manager } = await setUp();
    const hooks = await meddled(server.url);
    const behind = await busOn({ connection: hooks.connection });
    await behind.publish('count', 1);
    const after = await idNow(behind, 'count');
    const events = behind.subscribe('count');
    await events.next();
    await whileHeld(hooks, async () => {
      await publishAll(bus, [2, 3, 4]);
      await remove((await manager()).streams);
    });
    await expect(take(events, 3)).rejects.toThrow(EventsLost);
    const later = await another();
    await expectLost(later.subscribe('count', { after }));
    const fresh = later.subscribe('count');
    await behind.publish('count', 5);
    expect(await take(fresh, 1)).toEqual([5]);
  });

  test('goes on after a purge of what it has read, and past a message that is no event', async () => {
    const { bus, another, manager } = await setUp();
    const events = bus.subscribe('count');
    await bus.publish('count', 1);
    const after = await idNow(bus, 'count');
    const admin = await manager();
    await admin.streams.purge(STREAM);
    await admin.jetstream().publish(STREAM, 'hello');
    await bus.publish('count', 2);
    expect(await take(events, 2)).toEqual([1, 2]);
    expect(await take((await another()).subscribe('count', { after }), 1)).toEqual([2]);
  });

  test('tells of a stream that was deleted, and makes it again', async () => {
    const { bus, manager } = await setUp();
    const after = await idNow(bus, 'count');
    const events = bus.subscribe('count');
    await events.next();
    await (await manager()).streams.delete(STREAM);
    await expectLost(events);
    const fresh = bus.subscribe('count');
    await publishAll(bus, [1, 2]);
    expect(await take(fresh, 2)).toEqual([1, 2]);
    await expectLost(bus.subscribe('count', { after }));
  });

  test('tells of a broker that lost its last writes and used their numbers again', async () => {
    const { server, bus, another } = await setUp();
    const hooks = await meddled(server.url);
    const paused = await busOn({ connection: hooks.connection });
    await bus.publish('count', 1);
    const backup = folderWith();
    cpSync(server.store, backup, { recursive: true });
    await paused.publish('count', 2);
    await bus.close();
    const after = await idNow(paused, 'count');
    const events = paused.subscribe('count');
    await events.next();
    await whileHeld(hooks, async () => {
      await server.kill();
      rmSync(server.store, { recursive: true });
      cpSync(backup, server.store, { recursive: true });
      await server.restart();
      const later = await another();
      await publishAll(later, [20, 30]);
      await expectLost(later.subscribe('count', { after }));
    });
    await expectLost(events);
  });

  test('ends subscribers who wait for a dead broker, on abort and on close', async () => {
    const { server, bus } = await setUp();
    const after = (await idNow(bus, 'count')).replace(/0$/, '7');
    await server.kill();
    const signal = AbortSignal.timeout(10);
    await expect(bus.subscribe('count', { after, signal }).next()).rejects.toThrow('timeout');
    const waiting = bus.subscribe('count', { after }).next();
    await Promise.all([expect(waiting).rejects.toMatchObject({ status: 503 }), bus.close()]);
  });

  test('closes when a connection that it was given is closed, and never closes that', async () => {
    const { server } = await setUp();
    const connection = await plainConnection(server.url);
    await (await busOn({ connection })).close();
    const waiting = take((await busOn({ connection })).subscribe('count'), 1);
    await Promise.all([expect(waiting).rejects.toMatchObject({ status: 503 }), connection.close()]);
  });

  test('signs in by its URL, and says why it cannot start or publish', async () => {
    const config = 'max_payload: 2048\nauthorization { user: ada, password: "p@ss" }';
    const { url } = await jetStreamBroker({ config });
    const bus = await busOn({ servers: url.replace('//', '//ada:p%40ss@') });
    await expect(bus.publish('count', 1, { key: 'k'.repeat(3000) })).rejects.toThrow('max_payload');
    await expect(busOn({ servers: url.replace('//', '//ada:wrong@') })).rejects.toThrow(
      /cannot connect to 127\.0\.0\.1:\d+: .*Authorization/,
    );
    await expect(busOn({ servers: (await broker()).url })).rejects.toThrow(
      'jetstream is not enabled',
    );
  });
});
