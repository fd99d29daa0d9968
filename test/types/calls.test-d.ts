import { type BadRequest, createApi, provide, topic } from 'mcbain';
import { discoverTopics } from 'mcbain/discover';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import myApi from '../../examples/my-api/index.js';

test('parameters and results', () => {
  expectTypeOf(myApi.call('math.add', { one: 1, two: 4 })).toEqualTypeOf<number>();
  expectTypeOf(myApi.dispatch(String(1), {})).toBeUnknown();
  // @ts-expect-error a wrong name
  myApi.call('math.sub', { one: 1, two: 4 });
  // @ts-expect-error a missing parameter
  myApi.call('math.add', { one: 1 });
  // @ts-expect-error no parameters
  myApi.call('math.add');
  // @ts-expect-error an extra parameter
  myApi.call('math.add', { one: 1, two: 4, three: 3 });
  // @ts-expect-error a mistyped parameter
  myApi.call('math.add', { one: 1, two: '4' });
  const counting = provide('m').returns('integer');
  // @ts-expect-error a mistyped result
  counting.callback(() => 'x');
});

test('names follow keys, own names, nesting and the separator', () => {
  const pi = provide('pi').callback(() => 3.14);
  const topics = {
    Math: topic({
      methods: [pi],
      topics: { Constants: topic({ methods: [pi] }), B: topic({ name: 'Own', methods: [pi] }) },
    }),
  };
  const api = createApi({ name: 'A', separator: '::', topics });
  expectTypeOf(api.call)
    .parameter(0)
    .toEqualTypeOf<'math::pi' | 'math::constants::pi' | 'math::Own::pi'>();
  const inline = createApi({
    name: 'A',
    topics: { T: topic({ methods: [provide('m').callback(() => 1)] }) },
  });
  expectTypeOf(inline.call).parameter(0).toEqualTypeOf<'t.m'>();
  // @ts-expect-error it has no parameters
  api.call('math::pi', { x: 1 });
  createApi({ name: 'A', unknownParams: 'strip', topics }).call('math.pi', { x: 1 });
});

test("the callback's argument", () => {
  provide('m')
    .param('a', { integer: 1, required: 1 })
    .param('b', { min_length: 1 })
    .param('c', { one_of: ['x', 'y'], default: 'x' })
    .param('d', { array: true, values: 'date', required: true })
    .param('e', { hash: true, keys: { k: { min_value: 0 }, l: 'boolean' }, required: true })
    .param('f', v.optional(v.pipe(v.string(), v.transform(Number)), '1'))
    .param('g', v.nullish(v.string()))
    .param('h', { string: true, required: true, validate: (text) => text.length > 1 })
    .callback((params) => {
      expectTypeOf(params).toEqualTypeOf<{
        a: number;
        b?: string | undefined;
        c: 'x' | 'y';
        d: Date[];
        e: { k?: number | undefined; l: boolean };
        f: number;
        g?: string | null | undefined;
        h: string;
      }>();
    });
});

test('sync stays sync', () => {
  const methods = [
    provide('plain').callback(() => true as boolean),
    provide('parsed')
      .returns('string')
      .callback(() => JSON.parse('""')),
    provide('slow')
      .returns('string')
      .callback(async () => ''),
    provide('checked')
      .param('x', v.pipeAsync(v.string()))
      .callback(() => 1 as number),
  ];
  const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });
  expectTypeOf(api.call('t.plain')).toEqualTypeOf<boolean>();
  expectTypeOf(api.call('t.parsed')).toEqualTypeOf<string>();
  expectTypeOf(api.call('t.slow')).toEqualTypeOf<Promise<string>>();
  expectTypeOf(api.call('t.checked', { x: '' })).toEqualTypeOf<Promise<number>>();
  expectTypeOf(api.safeCall('t.slow')).resolves.toHaveProperty('ok');
});

test('the keys of rejects', () => {
  const result = myApi.safeCall('math.add', { one: 1, two: 4 });
  if (result.ok) expectTypeOf(result.value).toEqualTypeOf<number>();
  else if (result.error.code === 'BadRequest') {
    expectTypeOf(result.error).toEqualTypeOf<BadRequest<{ one: number; two: number }>>();
    expectTypeOf<keyof typeof result.error.rejects>().toEqualTypeOf<'one' | 'two' | '_self'>();
    expectTypeOf(result.error.rejects.two).toEqualTypeOf<string[] | undefined>();
  }
});

test('context and siblings', () => {
  const who = provide('who')
    .context<{ user: string }>()
    .callback((_, call) => call.context.user);
  const hello = provide('hello').callback((_, { call }) => call(who));
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [who, hello] }) } });
  expectTypeOf(api.call('t.who', {}, { context: { user: 'a' } })).toEqualTypeOf<string>();
  expectTypeOf(api.call('t.hello')).toEqualTypeOf<string>();
  // @ts-expect-error the context is missing
  api.call('t.who', {});
  // @ts-expect-error the context is mistyped
  api.call('t.who', {}, { context: { user: 1 } });
});

test('discovered topics take any name', async () => {
  const api = createApi({ name: 'A', topics: await discoverTopics('.') });
  expectTypeOf(api.call('any.name', { x: 1 })).toBeUnknown();
});

test('a spec that is typed any', () => {
  const spec = JSON.parse('"string"');
  const method = provide('m')
    .param('p', spec)
    .returns(spec)
    .callback(({ p }) => p);
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [method] }) } });
  expectTypeOf(api.call('t.m', { p: 1 })).toBeAny();
});
