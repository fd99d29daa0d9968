import { expectTypeOf, test } from 'vitest';
import {
  createApi,
  type ErrorOf,
  type GuardCall,
  type Middleware,
  type MiddlewareCall,
  type MiddlewareFor,
  type methodsOf,
  middleware,
  provide,
  topic,
} from '../../src/index.js';
import { createClient } from '../../src/transports/client/index.js';

type Role = 'admin' | 'viewer';
const signedIn: Middleware<{ db: number }, { user: string }> = (_, next) =>
  next({ context: { user: 'root' } });
const plain: Middleware = (_, next) => next();

const inOrg = provide
  .base()
  .use(signedIn)
  .metaType<{ role?: Role }>()
  .param('orgId', { integer: true, default: 1 })
  .guard((call, next) => {
    expectTypeOf(call.params).toEqualTypeOf<{ orgId: number }>();
    expectTypeOf(call.meta.role).toEqualTypeOf<Role | undefined>();
    expectTypeOf(call.context.user).toEqualTypeOf<string>();
    return next({ context: { role: 'admin' as Role, db: 'a transaction' } });
  });

test('what a guard adds reaches later guards and the callback, but not middleware, which runs first', () => {
  const method = inOrg
    .provide()
    .use((call, next) => {
      expectTypeOf(call.context).toEqualTypeOf<{ db: number; user: string }>();
      return next({ context: { at: 1 } });
    })
    .use(plain)
    .guard(plain)
    .guard((call, next) => (call.context.role === 'admin' ? next() : call.context.at))
    .callback((_, { context }) => context);
  expectTypeOf(method['~types'].result).toEqualTypeOf<
    Promise<{ user: string; role: Role; db: string; at: number }>
  >();
  expectTypeOf(method['~types'].context).toEqualTypeOf<{ db: number }>();
});

test('middleware that needs what only a guard adds asks the caller for it', () => {
  const needsRole: Middleware<{ role: Role }> = (_, next) => next();
  const method = inOrg
    .provide()
    .use(needsRole)
    .callback(() => 1);
  expectTypeOf(method['~types'].context).toEqualTypeOf<{ db: number; role: Role }>();
});

test('metaType refuses a misspelt key, written or read', () => {
  inOrg.meta({ role: 'admin' });
  // @ts-expect-error It is `role`.
  inOrg.meta({ rol: 'admin' });
  // @ts-expect-error No such role.
  inOrg.provide().meta({ role: 'owner' });
  // @ts-expect-error It is `role`.
  inOrg.provide().callback((_, { meta }) => meta.rol);
  // @ts-expect-error It is `role`.
  inOrg.use(({ meta }) => meta.rol);
});

test('a guard of its own says which parameters it reads', () => {
  const own = (call: GuardCall<unknown, { orgId: number }>) => call.params.orgId;
  inOrg.guard(own);
  // @ts-expect-error No orgId is declared.
  provide().guard(own);
  // @ts-expect-error Middleware runs before validation.
  inOrg.use(own);
});

test('fail stays typed in middleware that needs a context', () => {
  const member = middleware.context<{ user: string }, { orgId: number }>()(
    { throws: { Forbidden: { status: 403, data: 'integer' } } },
    (call, next) => {
      // @ts-expect-error It is not declared.
      if (call.dryRun) call.fail('Forbiden', 1);
      return call.context.user ? next() : call.fail('Forbidden', call.params.orgId);
    },
  );
  const method = inOrg
    .provide()
    .guard(member)
    .timeout(5)
    .callback(() => 1);
  expectTypeOf<ErrorOf<typeof method>['code']>().toEqualTypeOf<
    'Forbidden' | 'Timeout' | 'BadRequest' | 'NotFound' | 'BadResult'
  >();
});

test('a function that makes middleware gets its types from the chain', () => {
  const keyed = <TContext, TParams>(
    _key: (call: MiddlewareCall<TContext, unknown, TParams>) => string,
  ): MiddlewareFor<TContext, TParams, { Slow: { status: 429 } }> => null as never;
  const method = inOrg
    .provide()
    .use(keyed((call) => call.context.user))
    .guard(keyed((call) => call.context.role + call.params.orgId.toFixed()))
    // @ts-expect-error Only a guard has the role.
    .use(keyed((call) => call.context.role))
    .callback(() => 1);
  expectTypeOf(method['~types'].error.code).toEqualTypeOf<'Slow'>();
  expectTypeOf(method['~types'].context).toEqualTypeOf<{ db: number }>();
});

test('a timeout leaves a call synchronous, and a guard does not', () => {
  const base = provide.base().timeout(5);
  expectTypeOf(base.provide().callback(() => 1)['~types'].result).toEqualTypeOf<number>();
  const guarded = base.guard(plain).provide();
  expectTypeOf(guarded.callback(() => 1)['~types'].result).toEqualTypeOf<Promise<number>>();
});

test('a client has no internal method', () => {
  const methods = {
    open: provide().callback(() => 1),
    purge: provide()
      .internal()
      .callback(() => 2),
  };
  const api = createApi({
    name: 'A',
    use: [plain],
    unknownParams: 'strip',
    topics: { T: topic({ methods }) },
  });
  api.call('t.purge');
  const client = createClient<typeof api>('');
  client.call('t.open');
  // @ts-expect-error It is internal.
  client.call('t.purge');
  expectTypeOf<keyof ReturnType<typeof methodsOf<typeof client>>['t']>().toEqualTypeOf<'open'>();
});
