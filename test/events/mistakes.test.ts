import { createBus } from 'mcbain/events';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { take } from '../support/events.js';

const events = {
  paid: { keys: { cents: 'integer' } },
  note: 'any',
  user: z.object({ id: z.int() }),
};

test.each([
  [undefined, 'give it an object of options'],
  [{}, 'events must be an object with the spec of each event'],
  [{ events: { paid: 'integr' } }, 'the event paid has a bad spec'],
  [{ events: { paid: undefined } }, 'the event paid has a bad spec'],
  [{ events, keep: 0 }, 'keep must be a whole number'],
  [{ events, keep: { seconds: 5 } }, 'seconds is not an option'],
  [{ events, nats: 'nats://127.0.0.1' }, 'nats must be an object such as { servers }'],
  [{ events, nats: { servers: [] } }, 'servers must be one or more URLs'],
  [{ events, nats: { stream: 'a.>' } }, 'stream must be a name'],
])('createBus refuses bad options (%#)', async (options, message) => {
  await expect(createBus(options)).rejects.toThrow(message);
});

test.each([
  ['constructor', {}, 'constructor is not an event. The bus has paid, note, user.'],
  ['note', { key: undefined }, 'key is undefined'],
  ['note', { key: 5 }, 'key must be a text'],
  ['note', { keys: 'a' }, 'keys is not an option'],
  ['note', 'a', 'give it an object of options'],
])('publish and subscribe refuse %s with %j', async (name, options, message) => {
  const bus = await createBus({ events });
  await expect(bus.publish(name, 1, options)).rejects.toThrow(message);
  expect(() => bus.subscribe(name, options)).toThrow(message);
});

test.each([
  ['paid', { cents: 'x' }, 'The event paid cannot be published: cents must be an integer'],
  ['paid', undefined, 'it is undefined'],
  ['user', {}, 'The event user cannot be published: id'],
  ['note', { pattern: /x/ }, 'it has an object of the class RegExp'],
  ['note', 'é'.repeat(500_000), 'The limit is 1000000'],
])(
  'a bad event is refused, also under NDEBUG, and reaches nobody (%#)',
  async (name, bad, said) => {
    vi.stubEnv('NDEBUG', '1');
    const bus = await createBus({ events });
    const subscriber = bus.subscribe(name);
    await expect(bus.publish(name, bad)).rejects.toThrow(said);
    const good = name === 'paid' ? { cents: 1 } : { id: 1 };
    await bus.publish(name, good);
    expect(await take(subscriber, 1)).toEqual([good]);
  },
);
