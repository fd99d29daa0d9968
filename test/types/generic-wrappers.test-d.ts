import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import {
  createApi,
  type ErrorOf,
  type MethodName,
  type ParamsOf,
  provide,
  type ResultOf,
  type Rules,
  type Spec,
  topic,
} from '../../src/index.js';
import { createClient } from '../../src/transports/client/index.js';

const methods = {
  add: provide()
    .param('one', 'integer')
    .callback(({ one }) => one),
  pi: provide().callback(() => 3.14),
  find: provide()
    .param('text', { string: true })
    .throws('None', { status: 404 })
    .callback(async () => 'found'),
};
const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });
type Api = typeof api;

test('a function that is generic in the name can call, and keeps the types', () => {
  async function logged<TName extends MethodName<Api>>(
    name: TName,
    params: ParamsOf<Api, TName>,
  ): Promise<ResultOf<Api, TName>> {
    await createClient<Api>('').call(name, params, { signal: undefined });
    await (await api.open()).safeCall(name, params);
    try {
      return await api.call(name, params);
    } catch (error) {
      if (api.isError(error, name))
        console.error(error.status, error satisfies ErrorOf<Api, TName>);
      throw error;
    }
  }
  expectTypeOf(logged('t.add', { one: 1 })).toEqualTypeOf<Promise<number>>();
  // @ts-expect-error `one` is missing.
  logged('t.add', {});
  // @ts-expect-error These suit only one of the methods.
  return <TName extends MethodName<Api>>(name: TName) => api.call(name, { one: 1 });
});

test('it gives the context that any of the methods needs', async () => {
  const me = provide()
    .context<{ user: string; db: number }>()
    .callback(() => 1);
  const topics = { T: topic({ methods: { ...methods, me } }) };
  const site = createApi({ name: 'A', topics, setup: () => ({ db: 1 }) });
  const opened = await site.open();
  return <TName extends MethodName<typeof site>>(
    name: TName,
    params: ParamsOf<typeof site, TName>,
  ) => {
    site.call(name, params, { context: { user: 'root', db: 1 } });
    opened.call(name, params, { context: { user: 'root' } });
    // @ts-expect-error The context is missing.
    opened.call(name, params);
  };
});

test('a name may be a union, and no other text', () => {
  expectTypeOf(api.call('t.pi' as 't.pi' | 't.find')).toEqualTypeOf<number | Promise<string>>();
  // @ts-expect-error Use `dispatch`.
  api.call('t.pi' as string);
});

test('a spec whose type is not settled is not refused', () => {
  const base = provide.base();
  return [
    <S extends Spec>(s: S, is: boolean) =>
      base
        .param('a', s)
        .param('b', { values: s, default: [] })
        .param('c', is ? s : 'string')
        .params({ d: { keys: { e: s }, default: {} } })
        .returns([s, s]),
    <S extends Rules>(s: S) => base.param('a', { ...s, required: true }),
    <S extends { integer: true; default: number }>(s: S) => base.param('a', s),
    <S extends Record<string, Spec>>(s: S) => base.params({ ...s, id: 'integer' }),
    <S extends v.ObjectEntries>(s: S) => base.params(v.object(s)),
    <T extends string>(all: readonly T[], one: T) => base.param('a', { one_of: all, default: one }),
    (spec: Spec, rules: Rules) => base.param('a', spec).param('b', { values: rules }),
  ];
});

test('a method that is made from a generic spec has the type of the spec that is given', () => {
  const echo = <S extends Spec>(spec: S) =>
    provide()
      .param('one', spec)
      .params({ two: spec })
      .callback(() => 1 as never);
  expectTypeOf(echo('string')['~types'].params).toEqualTypeOf<{ one: string; two: string }>();
});

test('a default that may be right compiles', () => {
  provide()
    .param('a', { one_of: ['x', 'y'], default: 'x' as string })
    .param('b', { values: 'string', default: () => [] })
    .param('c', { integer: true, default: null })
    .param('d', { date: true, default: new Date() })
    .param('e', { string: true, default: process.env.HOME })
    .param('f', { values: ['integer', 'integer'], default: [[1, 2]] })
    .param('g', { default: 5 });
});

test('middleware keeps a context that is a union, and one that it cannot see into', () => {
  type Who = { user: null; seat: null } | { user: string; seat: number };
  provide()
    .context<Who>()
    .use((_, next) => next({ context: { at: 1 } }))
    .use(async (call, next) => (call.dryRun ? JSON.parse('1') : next()))
    .callback((_, { context }) => {
      if (context.user !== null) expectTypeOf(context.seat).toEqualTypeOf<number>();
      expectTypeOf(context.at).toEqualTypeOf<number>();
    });
});
