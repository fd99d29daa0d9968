import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

test('a loose object takes and gives other keys', () => {
  const zod = provide('zod')
    .params(z.looseObject({ id: z.string() }))
    .param('count', 'integer')
    .callback((params) => {
      expectTypeOf(params.live).toEqualTypeOf<unknown>();
      expectTypeOf(params.count).toEqualTypeOf<number>();
      return params.id;
    });
  const valibot = provide('valibot')
    .params(v.looseObject({ id: v.string() }))
    .callback(({ live }) => live);
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [zod, valibot] }) } });
  expectTypeOf(api.call('t.zod', { id: 'a', count: 1, live: true })).toEqualTypeOf<string>();
  expectTypeOf(api.call('t.valibot', { id: 'a', live: true })).toEqualTypeOf<unknown>();
  // @ts-expect-error id is still required
  api.call('t.valibot', { live: true });
});
