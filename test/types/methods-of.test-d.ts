import { expectTypeOf, test } from 'vitest';
import {
  type Api,
  createApi,
  type MethodName,
  type Middleware,
  methodsOf,
  type OpenedApi,
  provide,
  topic,
} from '../../src/index.js';
import { type Client, createClient } from '../../src/transports/client/index.js';
import { createHandler } from '../../src/transports/http/index.js';

const math = topic({
  methods: {
    add: provide()
      .param('one', 'integer')
      .callback(({ one }) => one),
    now: provide().callback(() => new Date()),
  },
  topics: { Listed: topic({ name: 'old', methods: [provide('is').callback(() => true)] }) },
});
const api = createApi({ name: 'A', topics: { Math: math } });

test('keys name methods', () => {
  expectTypeOf<MethodName<typeof api>>().toEqualTypeOf<'math.add' | 'math.now' | 'math.old.is'>();
  expectTypeOf(api.call('math.add', { one: 1 })).toEqualTypeOf<number>();
});

test('methodsOf has the types of call, for each caller', async () => {
  expectTypeOf(methodsOf(api).math.old.is()).toEqualTypeOf<boolean>();
  expectTypeOf(methodsOf(await api.open()).math.now()).toEqualTypeOf<Date>();
  const plain = methodsOf(createClient<typeof api>(''));
  const native = methodsOf(createClient<typeof api>('', { native: true }));
  expectTypeOf(plain.math.now({}, { batch: false })).toEqualTypeOf<Promise<string>>();
  expectTypeOf(native.math.now()).toEqualTypeOf<Promise<Date>>();
  // @ts-expect-error `one` is missing.
  methodsOf(api).math.add({});
  // @ts-expect-error It takes no parameters.
  plain.math.now({ one: 1 });
  expectTypeOf(methodsOf(createClient('')).some?.method?.()).toBeUnknown();
});

const total = provide()
  .context<{ db: number; user: string }>()
  .callback((_, { context }) => context.db);
const billing = createApi({
  name: 'Billing',
  separator: '/',
  setup: () => ({ db: 1 }),
  topics: { Bills: topic({ methods: { total } }) },
});

test('an API as a topic keeps its setup, behind the outer middleware and separator', async () => {
  const signIn: Middleware<unknown, { user: string }> = (_, next) =>
    next({ context: { user: 'root' } });
  const outer = createApi({
    name: 'Outer',
    setup: () => ({ db: 'of another type' }),
    topics: { Group: topic({ use: [signIn], topics: { Billing: billing } }) },
  });
  expectTypeOf<MethodName<typeof outer>>().toEqualTypeOf<'group.billing.bills.total'>();
  const opened = await outer.open();
  expectTypeOf(methodsOf(opened).group.billing.bills.total()).toEqualTypeOf<Promise<number>>();
  createHandler(outer);
  // @ts-expect-error A plain call does not run `setup`.
  outer.call('group.billing.bills.total');
});

test('what the inner setup does not make is still asked for', async () => {
  const outer = createApi({ name: 'Outer', unknownParams: 'keep', topics: { Billing: billing } });
  const opened = await outer.open();
  opened.call('billing.bills.total', {}, { context: { user: 'root' } });
  // @ts-expect-error The context needs a user.
  opened.call('billing.bills.total');
  // @ts-expect-error The inner API refuses unknown parameters.
  opened.call('billing.bills.total', { more: 1 }, { context: { user: 'root' } });
});

test('an annotation need not name the tree', async () => {
  type Methods = (typeof api)['~types']['methods'];
  expectTypeOf(api).toExtend<Api<Methods>>();
  expectTypeOf(await api.open()).toExtend<OpenedApi<Methods>>();
  expectTypeOf(createClient<typeof api>('')).toExtend<Client<Methods>>();
});

test('an opened API has what its setup made, which ready gets too, and a server takes it', async () => {
  const app = await createApi({
    name: 'A',
    topics: { T: topic({ methods: { total } }) },
    setup: async ({ env }) => ({ db: 1, user: env.USER ?? '' }),
    ready: ({ db }) => db.toFixed() === '1',
  }).open();
  expectTypeOf(app.context).toEqualTypeOf<{ db: number; user: string }>();
  createHandler(app);
  // @ts-expect-error The context needs a user.
  createHandler(await billing.open());
});
