import fc from 'fast-check';
import { createBus, EventsLost } from 'mcbain/events';
import { expect, test } from 'vitest';

const KEYS = ['a', 'b', 'c'];

const step = fc.record({
  kind: fc.constantFrom('publish', 'publish', 'publish', 'read', 'read', 'resume', 'subscribe'),
  which: fc.nat(11),
  times: fc.integer({ min: 1, max: 4 }),
});

/** Reads when it is told to, and resumes from its last id. `reached` is the count of events as of that id. */
class Subscriber {
  got = [];
  isLost = false;

  constructor(bus, key, published, keep) {
    Object.assign(this, { bus, key, published, keep });
    this.from = this.reached = published.length;
    this.events = bus.subscribe('count', { key });
  }

  get expected() {
    return this.published.flatMap((key, at) => (key === this.key && at >= this.from ? [at] : []));
  }

  /** A read that has to wait stays open during later steps. */
  async read() {
    const { events } = this;
    this.reading ??= events.next().then(
      ({ done, value }) => {
        this.reading = undefined;
        if (done) return;
        this.id = value.id;
        this.reached = Number(value.id.split('-')[1]);
        if (value.item !== undefined) this.got.push(value.item);
      },
      (error) => {
        this.isLost = error instanceof EventsLost;
        this.lostWithin = this.published.length - this.reached <= this.keep;
      },
    );
    await Promise.race([this.reading, new Promise(setImmediate)]);
  }

  async resume() {
    if (!this.id) return;
    await this.events.return();
    await this.reading;
    this.events = this.bus.subscribe('count', { key: this.key, after: this.id });
  }
}

test('each subscriber gets every event once and in order, or EventsLost', async () => {
  const seen = { whole: 0, lost: 0 };
  const steps = fc.array(step, { minLength: 10, maxLength: 60, size: 'max' });
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 30 }), steps, async (keep, all) => {
    const bus = await createBus({ events: { count: 'integer' }, keep });
    const published = [];
    const subscribers = [new Subscriber(bus, 'a', published, keep)];
    for (const { kind, which, times } of all) {
      const [key, subscriber] = [KEYS[which % 3], subscribers[which % subscribers.length]];
      if (kind === 'subscribe') subscribers.push(new Subscriber(bus, key, published, keep));
      else if (kind === 'resume') await subscriber.resume();
      else
        for (let done = 0; done < times; done++)
          if (kind === 'read') await subscriber.read();
          else await bus.publish('count', published.push(key) - 1, { key });
    }
    for (const subscriber of subscribers) {
      do await subscriber.read();
      while (!subscriber.reading);
      const { got, expected, isLost, lostWithin } = subscriber;
      expect(got).toEqual(isLost ? expected.slice(0, got.length) : expected);
      expect(lostWithin).not.toBe(true);
      seen[isLost ? 'lost' : 'whole']++;
    }
    await bus.close();
  });
  await fc.assert(property, { seed: 30, numRuns: 300 });
  expect(Math.min(seen.whole, seen.lost)).toBeGreaterThan(100);
});
