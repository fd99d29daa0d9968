import { getEventListeners } from 'node:events';
import { createBus, EventsLost } from 'mcbain/events';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { idNow, take } from '../support/events.js';

const counts = (options = {}) => createBus({ events: { count: 'integer' }, ...options });

async function publishAll(bus, numbers, options = {}) {
  for (const number of numbers) await bus.publish('count', number, options);
}

describe('a subscriber', () => {
  test('gets a position, and then what was published since it subscribed', async () => {
    const bus = await counts();
    await bus.publish('count', 1);
    const events = bus.subscribe('count');
    await publishAll(bus, [2, 3]);
    const { value: first } = await events.next();
    expect(first.item).toBeUndefined();
    expect(await take(events, 2)).toEqual([2, 3]);
    expect(await take(bus.subscribe('count', { after: first.id }), 2)).toEqual([2, 3]);
  });

  test('gets only its own name and key, which is never a pattern', async () => {
    const bus = await createBus({ events: { count: 'integer', other: 'integer' } });
    const keys = ['a', 'a.b', '*', '>', '', 'null', '\ud800', '\ud801', '__proto__', 'a\n'];
    const all = [{}, ...keys.map((key) => ({ key }))];
    const subscribers = all.map((options) => bus.subscribe('count', options));
    for (const [at, options] of [...all.entries(), ...all.entries()]) {
      await bus.publish('other', -1, options);
      await bus.publish('count', at, options);
    }
    for (const [at, events] of subscribers.entries())
      expect(await take(events, 2)).toEqual([at, at]);
  });

  test('has its own copy, with dates, as the event was when it was published', async () => {
    const bus = await createBus({ events: { paid: { keys: { at: 'date', tags: 'array' } } } });
    const [one, two] = [bus.subscribe('paid'), bus.subscribe('paid')];
    const event = { at: new Date(5), tags: ['a', 1n], password: 'undeclared' };
    const published = bus.publish('paid', event);
    event.tags.push('late');
    await published;
    const [first] = await take(one, 1);
    first.at.setTime(0);
    first.tags.pop();
    expect(await take(two, 1)).toEqual([{ at: new Date(5), tags: ['a', 1n] }]);
  });

  test('gets events in the order of the calls, though a check is slow or fails', async () => {
    const slow = v.checkAsync((ms) => new Promise((done) => setTimeout(done, ms, ms !== 1)));
    const bus = await createBus({ events: { count: v.pipeAsync(v.number(), slow) } });
    const events = bus.subscribe('count');
    await Promise.allSettled([20, 1, 0].map((ms) => bus.publish('count', ms)));
    expect(await take(events, 2)).toEqual([20, 0]);
  });

  test('gets an event once that was published twice with one idempotency key', async () => {
    const bus = await counts();
    const events = bus.subscribe('count');
    await bus.publish('count', 0, { key: 'other', idempotencyKey: 'x' });
    await publishAll(bus, [1, 1], { idempotencyKey: 'x' });
    await bus.publish('count', 2);
    expect(await take(events, 2)).toEqual([1, 2]);
  });

  test('of a quiet key is given ids that it can still resume from', async () => {
    const bus = await counts({ keep: 8 });
    const ids = [];
    const reading = (async () => {
      for await (const { id } of bus.subscribe('count', { key: 'quiet' })) ids.push(id);
    })().catch(() => {});
    await publishAll(bus, Array(100).keys(), { key: 'busy' });
    const resumed = bus.subscribe('count', { key: 'quiet', after: ids.at(-1) });
    await bus.publish('count', 7, { key: 'quiet' });
    expect(await take(resumed, 1)).toEqual([7]);
    await bus.close();
    await reading;
  });

  test('that is slow loses nothing to the events of other keys', async () => {
    const bus = await counts({ keep: 2 });
    const events = bus.subscribe('count');
    await events.next();
    await publishAll(bus, [1, 2, 3, 4], { key: 'busy' });
    await bus.publish('count', 5);
    expect(await take(events, 1)).toEqual([5]);
  });
});

describe('EventsLost is thrown', () => {
  test.each([3, { bytes: 50 }])(
    'to a subscriber that falls behind by more than %j',
    async (keep) => {
      const bus = await counts({ keep });
      const events = bus.subscribe('count');
      await publishAll(bus, [1, 2, 3]);
      expect(await take(events, 1)).toEqual([1]);
      await publishAll(bus, [4, 5]);
      await expect(events.next()).rejects.toMatchObject({ code: 'EventsLost', status: 410 });
      expect(await events.next()).toEqual({ done: true, value: undefined });
    },
  );

  test('for an id that is too old, of another bus, from the future, or no id at all', async () => {
    const bus = await counts({ keep: 2 });
    const old = await idNow(bus, 'count');
    await publishAll(bus, [1, 2, 3]);
    const other = await counts();
    await publishAll(other, [1, 2]);
    const now = await idNow(bus, 'count');
    const odd = ['4', '-1', '03', '3.0', '3\n', '9'.repeat(400)].map((end) =>
      now.replace(/3$/, end),
    );
    for (const after of [old, await idNow(other, 'count'), ...odd, '3', 'NaN', '\0', '\ud800'])
      await expect(bus.subscribe('count', { after }).next()).rejects.toThrow(EventsLost);
  });
});

describe('a waiting subscriber ends at once', () => {
  async function waiting() {
    const [bus, controller] = [await counts(), new AbortController()];
    const events = bus.subscribe('count', { signal: controller.signal });
    await events.next();
    const listeners = () => getEventListeners(controller.signal, 'abort').length;
    expect(listeners()).toBe(1);
    return { bus, controller, events, listeners, next: events.next() };
  }

  test('with the reason of its signal', async () => {
    const { controller, next, listeners } = await waiting();
    controller.abort(new Error('Gone'));
    await expect(next).rejects.toThrow('Gone');
    expect(listeners()).toBe(0);
  });

  test('when it is returned', async () => {
    const { events, next, listeners } = await waiting();
    await events.return();
    expect(await next).toEqual({ done: true, value: undefined });
    expect(listeners()).toBe(0);
  });

  test('with a 503 when the bus closes, as do later calls', async () => {
    const { bus, next, listeners } = await waiting();
    void bus.close();
    for (const call of [next, bus.publish('count', 1), bus.subscribe('count').next()])
      await expect(call).rejects.toMatchObject({ status: 503 });
    expect(listeners()).toBe(0);
  });
});
