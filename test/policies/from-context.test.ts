import { RateLimiterMemory } from 'rate-limiter-flexible';
import { expect, test } from 'vitest';
import { createApi, provide, topic } from '../../src/index.js';
import { memoryStore } from '../../src/policies/idempotency/memory-store.js';
import { idempotent, rateLimit } from '../../src/policies/index.js';

const setup = () => ({
  keys: memoryStore(),
  limiter: new RateLimiterMemory({ points: 2, duration: 60 }),
});
const base = provide.base().context<ReturnType<typeof setup>>();
const headers = { 'idempotency-key': 'a' };

test('each opened API has the store and the limiter that its setup made', async () => {
  let runs = 0;
  const run = base
    .provide()
    .use(rateLimit({ limiter: ({ limiter }) => limiter, key: () => 'all' }))
    .guard(idempotent({ store: ({ keys }) => keys, scope: () => 'all' }))
    .callback(() => ++runs);
  const api = createApi({ name: 'A', setup, topics: { T: topic({ methods: { run } }) } });
  for (const expected of [1, 2]) {
    const app = await api.open();
    expect(await app.call('t.run', {}, { headers })).toBe(expected);
    expect(await app.call('t.run', {}, { headers })).toBe(expected);
    await expect(app.call('t.run', {}, { headers })).rejects.toMatchObject({
      code: 'TooManyRequests',
    });
    await app.close();
  }
});

test.each([
  [
    'the limiter of rateLimit() must give a limiter',
    rateLimit({ limiter: () => undefined as never, key: () => 1, failOpen: true }),
  ],
  [
    'the store of idempotent() must give a store',
    idempotent({ store: () => undefined as never, scope: () => 1 }),
  ],
])('%s, or the method does not run', async (message, policy) => {
  const run = provide()
    .guard(policy as never)
    .callback(() => expect.unreachable());
  const api = createApi({ name: 'A', topics: { T: topic({ methods: { run } }) } });
  await expect(api.call('t.run', {}, { headers })).rejects.toThrow(`Method t.run: ${message}`);
});
