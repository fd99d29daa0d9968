/** Uses of the types that must mean the same under every setting of the compiler. */
import { callMethod, createApi, type Middleware, provide, topic, wrap } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import { createQueries } from 'mcbain/query';
import * as v from 'valibot';
import { z } from 'zod';

type Same<TOne, TOther> =
  (<T>() => T extends TOne ? 1 : 2) extends <T>() => T extends TOther ? 1 : 2 ? true : false;
declare function typeOf<TActual>(value: TActual): {
  is<TExpected>(...proof: Same<TActual, TExpected> extends true ? [] : [TActual]): void;
};

const signIn: Middleware<{ token: string }, { user: string }> = (call, next) =>
  next({ context: { user: call.context.token } });

const plain = provide('plain').callback(() => 1);
const methods = [
  plain,
  provide('params')
    .param('rule', { integer: true, required: true })
    .param('valibot', v.string())
    .param('zod', z.string())
    .param('maybeRule', { integer: true })
    .param('maybeValibot', v.optional(v.string()))
    .param('maybeZod', z.string().optional())
    .param('filledZod', z.number().default(1))
    .returns('string')
    .callback(({ zod, filledZod }) => zod.repeat(filledZod)),
  provide('optional')
    .param('limit', { integer: true })
    .callback(async (): Promise<{ at?: Date }> => ({})),
  provide('nothing')
    .returns(v.null())
    .callback((): null => null),
  provide('fails')
    .throws('Gone', { status: 410 })
    .throws('Few', { status: 409, data: 'integer' })
    .callback((_, { fail }) => {
      if (Math.random()) fail('Gone');
      // @ts-expect-error mistyped data
      if (Math.random()) fail('Few', 'one');
      // @ts-expect-error not declared
      if (Math.random()) fail('Other');
      return true;
    }),
  provide('traced')
    .context<{ trace?: number }>()
    .callback((_, { context }) => context.trace ?? 0),
  provide('counts').callback(async function* () {
    yield 1;
  }),
] as const;
const api = createApi({
  name: 'A',
  topics: { T: topic({ methods }), Other: topic({ name: 'named', methods: [plain] }) },
});

typeOf(api.call('t.plain')).is<number>();
typeOf(api.call('named.plain')).is<number>();
typeOf(callMethod(plain)).is<number>();
typeOf(api.call('t.counts')).is<AsyncGenerator<number, void, undefined>>();
// @ts-expect-error no such method
api.call('undefined.plain');

typeOf(api.call('t.params', { rule: 1, valibot: '', zod: '' })).is<string>();
// @ts-expect-error a required rule
api.call('t.params', { valibot: '', zod: '' });
// @ts-expect-error a required valibot schema
api.call('t.params', { rule: 1, zod: '' });
// @ts-expect-error a required Zod schema
api.call('t.params', { rule: 1, valibot: '' });
api.call('t.optional');
// @ts-expect-error a mistyped optional parameter
api.call('t.optional', { limit: 'ten' });
// @ts-expect-error it takes no parameter
api.call('t.plain', { limit: 1 });
provide('wrong')
  .returns('string')
  // @ts-expect-error a mistyped result
  .callback(() => 1);

typeOf(api.safeCall('t.nothing').ok).is<boolean>();
const { error } = api.safeCall('t.fails');
if (error?.code === 'Few') typeOf(error.data).is<number>();

typeOf(api.call('t.traced')).is<number>();
// @ts-expect-error a mistyped optional part of the context
api.call('t.traced', {}, { context: { trace: 'a' } });
const guarded = createApi({ name: 'B', topics: { T: topic({ methods: [plain], use: [signIn] }) } });
typeOf(guarded.call('t.plain', {}, { context: { token: '' } })).is<Promise<number>>();
// @ts-expect-error the middleware needs a context
guarded.call('t.plain');
createHandler(api);
// @ts-expect-error so does a server
createHandler(guarded);

createApi({
  name: 'C',
  topics: {},
  // @ts-expect-error the body does not suit the spec
  routeErrors: { spec: 'string', format: () => 1 },
});
typeOf(wrap(['number'], undefined, (side) => side * side)(2)).is<number>();

const client = createClient<typeof api>('/');
typeOf(client.call('t.plain')).is<Promise<number>>();
client.call('t.optional').then(({ at }) => at?.toUpperCase());
createClient<typeof api>('/', { native: true })
  .call('t.optional')
  .then(({ at }) => at?.getTime());
// @ts-expect-error the parameters are required
client.call('t.params');

const queries = createQueries(client);
queries.queryOptions('t.plain', {}, { initialData: 1 }).initialData.toFixed();
// @ts-expect-error it was not given
queries.queryOptions('t.plain').initialData;
// @ts-expect-error the parameters are required
queries.queryOptions('t.params');
