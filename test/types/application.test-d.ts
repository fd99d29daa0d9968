import { type } from 'arktype';
import {
  callMethod,
  createApi,
  type ErrorOf,
  type MiddlewareCall,
  middleware,
  type ParamsOf,
  provide,
  type ResultOf,
  type Setup,
  topic,
} from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler, serve } from 'mcbain/http';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

interface Db {
  find(token: string | null): string | undefined;
}
declare const db: Db;

const signedIn = middleware(
  {
    security: { token: { type: 'http', scheme: 'bearer' } },
    throws: { Unauthorized: { status: 401 } },
  },
  async (call: MiddlewareCall<{ db: Db }>, next) =>
    next({
      context: {
        user: call.context.db.find(call.headers.get('authorization')) ?? call.fail('Unauthorized'),
      },
    }),
);
const limited = middleware(
  { throws: { TooMany: { status: 429, data: 'integer' } } },
  (call, next) => {
    // @ts-expect-error not declared
    call.fail('Other');
    // @ts-expect-error the data is missing
    call.fail('TooMany');
    return next();
  },
);

const member = provide.base().context<{ db: Db }>().use(signedIn);
const rename = member
  .provide('rename')
  .params(v.object({ id: v.number(), title: v.optional(v.string(), '') }))
  .throws('Gone', { status: 410 })
  .callback((params, { context, fail }) => {
    expectTypeOf(params).toEqualTypeOf<{ id: number; title: string }>();
    expectTypeOf(context.user).toEqualTypeOf<string>();
    return params.id > 0 ? { renamed: true } : fail('Unauthorized');
  });
const count = provide('count')
  .context<{ db: Db }>()
  .callback(() => 1);
const Posts = topic({ methods: [rename, count] });
const api = createApi({ name: 'Blog', topics: { Posts }, setup: async () => ({ db }) });

test('a base has no callback, and a method cannot start another', () => {
  expectTypeOf(member).not.toHaveProperty('callback');
  expectTypeOf(member.param('x', 'any').readonly()).not.toHaveProperty('callback');
  expectTypeOf(provide('m')).not.toHaveProperty('provide');
});

test('.params() takes the types of each library', () => {
  const method = provide('m')
    .params(z.object({ a: z.string().default('') }).refine(() => true))
    .params(type({ 'b?': 'number' }))
    .params({ c: 'date', d: { integer: true } }, { c: { position: 0 } })
    .callback((params) => params);
  expectTypeOf<keyof ParamsOf<typeof method>>().toEqualTypeOf<'a' | 'b' | 'c' | 'd'>();
  expectTypeOf(callMethod(method, { c: new Date() })).toEqualTypeOf<{
    a: string;
    b?: number;
    c: Date;
    d?: number | undefined;
  }>();
  const checked = v.pipeAsync(
    v.object({}),
    v.checkAsync(async () => true),
  );
  expectTypeOf(
    callMethod(
      provide('m')
        .params(checked)
        .callback(() => 1),
    ),
  ).toEqualTypeOf<Promise<number>>();
  // @ts-expect-error no object
  provide('m').params(v.string());
  // @ts-expect-error no such key
  provide('m').params({ a: 'any' }, { b: {} });
});

test("middleware's errors are typed for the callers of each method behind it", async () => {
  type Own = 'BadRequest' | 'NotFound' | 'BadResult';
  expectTypeOf<ErrorOf<typeof rename>['code']>().toEqualTypeOf<Own | 'Unauthorized' | 'Gone'>();
  const guarded = createApi({
    name: 'A',
    use: [limited, (_, next) => next()],
    topics: { Posts: topic({ use: [signedIn], methods: [count] }) },
  });
  expectTypeOf<ErrorOf<typeof guarded, 'posts.count'>['code']>().toEqualTypeOf<
    Own | 'Unauthorized' | 'TooMany'
  >();
  const { error } = await createClient<typeof guarded>('').safeCall('posts.count');
  if (error?.code === 'TooMany') expectTypeOf(error.data).toEqualTypeOf<number>();
  expectTypeOf<'TooMany'>().toExtend<NonNullable<typeof error>['code']>();
});

test('ParamsOf and ResultOf take an API and a name, or a method', () => {
  expectTypeOf<ParamsOf<typeof api, 'posts.rename'>>().toEqualTypeOf<{
    id: number;
    title?: string | undefined;
  }>();
  expectTypeOf<ResultOf<typeof rename>>().toEqualTypeOf<{ renamed: boolean }>();
  // @ts-expect-error no such method
  expectTypeOf<ParamsOf<typeof api, 'posts.renam'>>();
});

test('a caller is asked only for the context that setup does not give', async () => {
  expectTypeOf((await api.open()).call('posts.count')).toEqualTypeOf<number>();
  (await api.open()).call('posts.count', {}, { context: { db } });
  // @ts-expect-error without open(), nothing gives the database
  api.call('posts.count');
  // @ts-expect-error nor does anything here
  callMethod(count);
  serve(api);
  createHandler(api, { context: () => ({ db }) });

  const tenant = provide('m')
    .context<{ db: Db; tenant: string }>()
    .callback(() => 1);
  const partial = createApi({
    name: 'A',
    topics: { T: topic({ methods: [tenant] }) },
    setup: () => ({ db }),
  });
  serve(partial, { context: () => ({ tenant: 'a' }) });
  // @ts-expect-error the tenant is missing
  serve(partial);
  // @ts-expect-error here too
  (await partial.open()).call('t.m');
  // @ts-expect-error what setup gives is no database
  serve(createApi({ name: 'A', topics: { Posts }, setup: () => ({ db: 5 }) }));
});

test("env holds strings, unless setup says that it holds a Worker's bindings", () => {
  createApi({
    name: 'A',
    topics: {},
    setup: ({ env }) => void expectTypeOf(env.URL).toEqualTypeOf<string | undefined>(),
  });
  serve(
    createApi({
      name: 'A',
      topics: { Posts },
      setup: ({ env }: Setup<{ DB: Db }>) => ({ db: env.DB }),
    }),
  );
});
