import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { createApi, type Method, provide, topic } from '../../src/index.js';

test("a method's annotation keeps the literals that its callback returns", () => {
  const bare: Method<'bare', object, { kind: 'book' }> = provide('bare').callback(() => ({
    kind: 'book',
  }));
  const declared: Method<'declared', object, { kind: 'book' }> = provide('declared')
    .returns(v.object({ kind: v.literal('book') }))
    .callback(() => ({ kind: 'book' }));
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [bare, declared] }) } });
  expectTypeOf(api.call('t.bare')).toEqualTypeOf(api.call('t.declared'));
});

test('a generic function can make methods with a declared result', () => {
  const counter = <TCount extends number | Promise<number>>(count: () => TCount) =>
    provide('count').returns('integer').callback(count);
  expectTypeOf(counter(() => 1)['~types'].result).toEqualTypeOf<number>();
  expectTypeOf(counter(async () => 1)['~types'].result).toEqualTypeOf<Promise<number>>();
});
