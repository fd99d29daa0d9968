import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { createApi, provide, topic } from '../../src/index.js';

declare function computed<TValue>(make: () => TValue): TValue;
declare function stored<TValue>(): TValue;

const narrow = provide('narrow')
  .param('status', v.picklist(['draft', 'placed']))
  .param('size', v.picklist([1, 2]))
  .param('items', v.array(v.object({ kind: v.literal('book') })))
  .context<{ role: 'admin' }>()
  .callback(() => 1);
const wide = provide('wide')
  .param('status', 'string')
  .param('size', 'number')
  .param('items', 'any')
  .callback(() => 2);
const named = provide('named')
  .param('title', 'string')
  .param(
    'format',
    v.custom<(count: number) => string>(() => true),
  )
  .callback(() => 3);
const topics = { Shop: topic({ methods: [narrow, wide, named] }) };
const api = createApi({ name: 'Shop', topics });

test('a generic call inside the arguments keeps its literals, whatever other methods name alike', async () => {
  const lenient = createApi({ name: 'Shop', topics, unknownParams: 'strip' });
  const strictResult = api.call(
    'shop.narrow',
    {
      status: computed(() => 'draft'),
      size: computed(() => 1),
      items: [1].map(() => ({ kind: 'book' })),
    },
    { context: { role: computed(() => 'admin') } },
  );
  const openedResult = (await lenient.open()).call(
    'shop.narrow',
    { status: computed(() => 'draft'), size: 1, items: [1].map(() => ({ kind: 'book' })) },
    { context: { role: computed(() => 'admin') } },
  );
  expectTypeOf([strictResult, openedResult]).toEqualTypeOf<number[]>();
});

test('the arguments type the functions and generic calls inside them', () => {
  api.call(
    'shop.named',
    { title: stored(), format: (count) => count.toFixed() },
    { progress: ({ done }) => expectTypeOf(done).toEqualTypeOf<number>() },
  );
});

test('a key of another method is still refused', () => {
  // @ts-expect-error `title` belongs to shop.named.
  api.call('shop.wide', { status: '', size: 1, items: 1, title: '' });
});
