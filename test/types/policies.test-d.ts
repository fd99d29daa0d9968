import pg from 'pg';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { expectTypeOf, test } from 'vitest';
import { createApi, type ErrorOf, type Middleware, provide, topic } from '../../src/index.js';
import {
  type IdempotencyStore,
  idempotent,
  postgresStore,
  rateLimit,
} from '../../src/policies/index.js';

const signedIn: Middleware<unknown, { user: { id: number } }> = (_, next) =>
  next({ context: { user: { id: 1 } } });
const base = provide.base().use(signedIn).param('orgId', 'string');

test('callbacks are typed by the chain, and the errors join those of the method', () => {
  const create = base
    .provide('create')
    .use(rateLimit({ limit: 100, seconds: 60, key: (call) => call.context.user.id }))
    .guard(idempotent({ scope: (call) => call.params.orgId + call.context.user.id.toFixed() }))
    .callback(() => 1);
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [create] }) } });
  type Failure = ErrorOf<typeof api, 't.create'>;
  expectTypeOf(create['~types'].error.code).toEqualTypeOf<
    | 'TooManyRequests'
    | 'BadIdempotencyKey'
    | 'IdempotencyKeyInUse'
    | 'IdempotencyKeyReused'
    | 'IdempotencyResultGone'
  >();
  expectTypeOf<Extract<Failure, { code: 'TooManyRequests' }>['data']['retryAfter']>().toEqualTypeOf<
    number | undefined
  >();
  expectTypeOf(api.call('t.create', { orgId: 'a' })).toEqualTypeOf<Promise<number>>();
});

test('mistakes do not compile', () => {
  const limiter = new RateLimiterRedis({ storeClient: {}, points: 1, duration: 1 });
  base.use(rateLimit({ limiter, key: (call) => call.context.user.id }));
  base.guard(idempotent({ scope: () => 'all', store: postgresStore(new pg.Pool()) }));
  // @ts-expect-error The context has no such key.
  base.use(rateLimit({ limiter, key: (call) => call.context.usr.id }));
  // @ts-expect-error An object is no id.
  base.guard(idempotent({ scope: (call) => call.context.user }));
  // @ts-expect-error A limiter has its own numbers.
  rateLimit({ limiter, limit: 1, seconds: 1, key: () => 1 });
  // @ts-expect-error A limit needs its window.
  rateLimit({ limit: 1, key: () => 1 });
});

test('a store and a limiter may come from the context', () => {
  const served = base.context<{ keys: IdempotencyStore; limiter: RateLimiterRedis }>();
  served.use(
    rateLimit({ limiter: (context) => context.limiter, key: (call) => call.context.user.id }),
  );
  served.guard(idempotent({ store: ({ keys }) => keys, scope: (call) => call.context.user.id }));
  // @ts-expect-error The context has no such key.
  served.guard(idempotent({ store: (context) => context.kyes, scope: () => 1 }));
  // @ts-expect-error A store is no limiter.
  served.use(rateLimit({ limiter: (context) => context.keys, key: () => 1 }));
});

test('a policy may be on the API', () => {
  const use = [rateLimit({ limit: 1, seconds: 1, key: (call) => call.method })] as const;
  const methods = [provide('m').callback(() => 1)];
  const api = createApi({ name: 'A', use, topics: { T: topic({ methods }) } });
  expectTypeOf(api.call('t.m')).toEqualTypeOf<Promise<number>>();
});
