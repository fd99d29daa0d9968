import { expectTypeOf, test } from 'vitest';
import { callMethod, createApi, provide, topic, type WithId, withId } from '../../src/index.js';
import { createClient } from '../../src/transports/client/index.js';

type Items<TItem> = AsyncGenerator<TItem, void, undefined>;

test('a caller gets the type of the plain item, declared or not', () => {
  async function* numbers() {
    yield withId('start');
    yield withId('1', 1);
    yield 2;
  }
  expectTypeOf(callMethod(provide().callback(numbers))).toEqualTypeOf<Items<number>>();
  const declared = provide().returns('integer').callback(numbers);
  expectTypeOf(callMethod(declared)).toEqualTypeOf<Items<number>>();
  // @ts-expect-error The items are numbers.
  provide().returns('string').callback(numbers);
  const single = provide().returns('integer');
  // @ts-expect-error Only an item has an id.
  single.callback(() => withId('1', 1));
});

test('a remote caller gets the plain items of a web stream too', async () => {
  const m = provide().callback(() => new ReadableStream<WithId<number>>());
  const api = createApi({ name: 'Test', topics: { t: topic({ methods: { m } }) } });
  expectTypeOf(await createClient<typeof api>('').call('t.m')).toEqualTypeOf<Items<number>>();
});
