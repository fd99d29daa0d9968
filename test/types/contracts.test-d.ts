import { type } from 'arktype';
import { createApi, type Middleware, provide, topic, wrap, wrapMethod } from 'mcbain';
import { hashFromJson, type ModuleName, moduleNames, path, table } from 'mcbain/schemas';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import library from '../../examples/library/index.js';

test('declared errors narrow, and can be exhausted', async () => {
  const { error } = await library.safeCall('books.borrow', { id: 1 });
  if (!error) return;
  expectTypeOf(error.code).toEqualTypeOf<
    'OnLoan' | 'NoSuchBook' | 'BadRequest' | 'NotFound' | 'BadResult'
  >();
  if (error.code === 'OnLoan') expectTypeOf(error.data).toEqualTypeOf<{ borrower: string }>();
  provide('m')
    .throws('A', { status: 400, description: '', data: 'integer' })
    .callback((_, call) => {
      // @ts-expect-error not declared
      call.fail('B');
      // @ts-expect-error the data is missing
      call.fail('A');
    });
});

const auth: Middleware<{ token: string }, { user: number }> = (_, next) =>
  next({ context: { user: 1 } });

test("a method's middleware extends its context", () => {
  const method = provide('m')
    .use(auth)
    .use(async (call, next) => next({ context: { next: call.context.user + 1 } }))
    .use((_, next) => next())
    .callback((_, { context }) => [context.token, context.user, context.next] as const);
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [method] }) } });
  expectTypeOf(api.call('t.m', {}, { context: { token: '' } })).toEqualTypeOf<
    Promise<readonly [string, number, number]>
  >();
  // @ts-expect-error the token is missing
  api.call('t.m');
});

test("a topic's or the API's middleware makes calls async, and supplies context", () => {
  const methods = [
    provide('m')
      .context<{ user: number }>()
      .callback((_, call) => call.context.user),
  ];
  const inner = createApi({
    name: 'A',
    topics: { T: topic({ use: [auth], methods: [], topics: { U: topic({ methods }) } }) },
  });
  expectTypeOf(inner.call('t.u.m', {}, { context: { token: '' } })).toEqualTypeOf<
    Promise<number>
  >();
  // @ts-expect-error the token is missing
  inner.call('t.u.m');
  const outer = createApi({
    name: 'A',
    use: [(_, next) => next({ context: { user: 1 } })],
    topics: { T: topic({ methods }) },
  });
  expectTypeOf(outer.call('t.m')).toEqualTypeOf<Promise<number>>();
});

test('signatures give a discriminated union', () => {
  const builder = provide('m')
    .param('all', 'boolean')
    .signature((s) => s.param('id', 'integer').set('by', 'id'))
    .signature((s) => s.param('name', 'string').set('by', 'name'));
  builder.exclusive('id', 'name').callback((params) => {
    expectTypeOf(params).toEqualTypeOf<
      { all: boolean; id: number; by: 'id' } | { all: boolean; name: string; by: 'name' }
    >();
  });
  // @ts-expect-error not a parameter
  builder.together('id', 'by');
  // @ts-expect-error a caller cannot set it
  library.call('books.borrow', { id: 1, by: 'id' });
});

test('results', () => {
  const fields = { id: 'integer', name: { spec: 'string', description: '' } } as const;
  const methods = [
    provide('pair')
      .returns(['string', 'integer'])
      .callback(() => ['a', 1]),
    provide('rows')
      .returns(table({ fields }))
      .callback(() => [{ id: 1, name: 'a' }]),
    provide('stream')
      .returns('integer')
      .callback(async function* () {
        yield 1;
      }),
  ];
  const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });
  expectTypeOf(api.call('t.pair')).toEqualTypeOf<[string, number]>();
  expectTypeOf(api.call('t.rows')).toEqualTypeOf<{ id: number; name: string }[]>();
  expectTypeOf(api.call('t.stream')).toEqualTypeOf<AsyncGenerator<number, void, undefined>>();
});

test('other validators and ready-made specs', () => {
  provide('m')
    .param('a', z.string().optional())
    .param('b', z.number().default(1))
    .param('c', type({ x: 'number' }))
    .param('d', path())
    .param('e', hashFromJson({ keys: { k: 'date' } }))
    .param('f', moduleNames({ from: '.' }))
    .callback((params) => {
      expectTypeOf(params).toEqualTypeOf<{
        a?: string | undefined;
        b: number;
        c: { x: number };
        d: string;
        e: { k: Date };
        f: ModuleName[];
      }>();
    });
});

test('wrap', () => {
  const repeat = wrap(['string', { integer: true, default: 2 }], 'string', (text, times) =>
    text.repeat(times),
  );
  expectTypeOf(repeat('a')).toEqualTypeOf<string>();
  // @ts-expect-error a mistyped argument
  repeat('a', 'b');
  const size = wrapMethod([], undefined, async function (this: string[]) {
    return this.length;
  });
  expectTypeOf(size).toEqualTypeOf<(this: string[]) => Promise<number>>();
});

test('an example is typed from its method', () => {
  const method = provide('m')
    .param('n', 'integer')
    .returns('string')
    .throws('Odd', { status: 422, description: 'It is odd.' });
  method
    .example({ params: { n: 1 }, result: 'one' })
    .example({ params: { n: 'x' }, error: 'BadRequest' });
  // @ts-expect-error a parameter of the wrong type
  method.example({ params: { n: '1' }, result: 'one' });
  // @ts-expect-error a result of the wrong type
  method.example({ params: { n: 1 }, result: 1 });
  // @ts-expect-error an undeclared error
  method.example({ params: { n: 1 }, error: 'Even' });
  // @ts-expect-error the parameters are missing
  method.example({ result: 'one' });
});

test('an undo step is typed when it is given the method', () => {
  const set = provide('set')
    .param('n', 'integer')
    .callback(() => {});
  provide('m')
    .undoable()
    .callback(async (_, call) => {
      await call.onUndo(set, { n: 1 });
      // @ts-expect-error a parameter of the wrong type
      await call.onUndo(set, { n: '1' });
    });
});
