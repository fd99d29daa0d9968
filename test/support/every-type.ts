import { type } from 'arktype';
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { z } from 'zod';

export const BREAKOUT = '*/ export const broken: 1 = 2; /* \'"`\\\r\u2028\x1b\n@deprecated no';

type Tree = { label: string; children: Tree[] };
const Tree: v.GenericSchema<Tree> = v.object({
  label: v.string(),
  children: v.array(v.lazy(() => Tree)),
});

type Nested = number | { [key: string]: Nested };
const Nested: v.GenericSchema<Nested> = v.pipe(
  v.union([
    v.number(),
    v.record(
      v.string(),
      v.lazy(() => Nested),
    ),
  ]),
  v.title('Nested'),
);

const Folder = z.object({
  name: z.string(),
  get inside() {
    return z.array(Folder);
  },
});

const Page = v.pipe(
  v.object({ size: v.optional(v.number(), 20), at: v.pipe(v.string(), v.toDate()) }),
  v.title('Page'),
);

const titled = <const TTitle extends string>(title: TTitle) =>
  v.pipe(v.object({ is: v.literal(title), at: v.date() }), v.title(title));

/** A method that takes a value of this schema, and returns one. */
const echo = <const TName extends string, TSchema extends { '~standard': { vendor: string } }>(
  name: TName,
  schema: TSchema,
) =>
  provide(name)
    .param('value', schema)
    .returns(schema)
    .callback((): never => {
      throw new Error('Only its types are used.');
    });

const valibot = topic({
  methods: [
    echo(
      'native',
      v.object({
        at: v.date(),
        big: v.bigint(),
        ids: v.set(v.number()),
        by: v.map(v.string(), v.date()),
      }),
    ),
    echo('files', v.object({ file: v.file(), blobs: v.array(v.blob()) })),
    echo(
      'absent',
      v.object({ a: v.optional(v.string()), b: v.nullable(v.string()), c: v.nullish(v.number()) }),
    ),
    echo('optional', v.optional(v.string())),
    echo('tuple', v.tuple([v.string(), v.union([v.number(), v.null()])])),
    echo('rest', v.tupleWithRest([v.string()], v.union([v.number(), v.boolean()]))),
    echo('record', v.record(v.picklist(['a', 'b']), v.number())),
    echo('loose', v.looseObject({ a: v.string() })),
    echo(
      'both',
      v.intersect([
        v.object({ a: v.string() }),
        v.union([v.object({ b: v.number() }), v.object({ c: v.boolean() })]),
      ]),
    ),
    echo('literals', v.union([v.literal(-1), v.literal(true), v.literal(2n), v.literal(BREAKOUT)])),
    echo('fallback', v.fallback(v.string(), '')),
    echo('tree', Tree),
    echo('nested', Nested),
    echo('page', Page),
  ],
});

const others = topic({
  methods: [
    echo(
      'zod',
      z.object({
        a: z.string().default(''),
        b: z.date().nullable(),
        c: z.enum(['x', 'y']).optional(),
        d: z.bigint(),
      }),
    ),
    echo(
      'zodLists',
      z.object({
        pair: z.tuple([z.string(), z.number()]),
        all: z.record(z.enum(['a', 'b']), z.number()),
        ids: z.set(z.string()),
        by: z.map(z.string(), z.number()),
        file: z.file(),
      }),
    ),
    echo(
      'zodVariant',
      z.discriminatedUnion('k', [
        z.object({ k: z.literal('a'), a: z.string() }),
        z.object({ k: z.literal('b') }),
      ]),
    ),
    echo('zodRecursive', Folder),
    echo(
      'arktype',
      type({ a: 'string[]', 'b?': 'number | null', at: 'Date', pair: ['string', 'number'] }),
    ),
  ],
});

const names = topic({
  methods: [
    echo(
      'globals',
      v.object({
        a: titled('Date'),
        b: titled('Set'),
        c: v.set(titled('Method')),
        d: titled('AsyncGenerator'),
      }),
    ),
    echo(
      'keywords',
      v.object({
        a: titled('string'),
        b: titled('string_'),
        c: titled('default'),
        d: titled('mcbain'),
        e: titled('globalThis'),
      }),
    ),
    echo(
      'odd',
      v.object({
        a: titled('3 a-b'),
        b: titled('3 a.b'),
        c: titled('日本'),
        d: titled(BREAKOUT),
        e: titled('EveryTypes'),
      }),
    ),
    echo(
      'keys',
      v.object({
        [BREAKOUT]: v.pipe(v.string(), v.description(BREAKOUT)),
        new: v.string(),
        1: v.string(),
        '': v.string(),
      }),
    ),
  ],
});

const calls = topic({
  description: BREAKOUT,
  methods: [
    provide('rules')
      .description(BREAKOUT)
      .param('count', { integer: true, default: 3 })
      .param('tags', { values: 'string' }, { deprecated: 'Use labels.' })
      .param('place', { required: true, keys: { city: 'string', zip: { string: true } } })
      .param('any', 'hash')
      .returns({ required: true, values: { required: true, one_of: ['a', 1] } })
      .callback(() => []),
    provide('find')
      .param('exact', { boolean: true })
      .signature((s) => s.param('id', 'integer'))
      .signature((s) => s.param('name', 'string'))
      .returns('string')
      .throws('Gone', {
        status: 410,
        description: 'It was deleted.',
        data: v.object({ at: v.date() }),
      })
      .callback((_, { fail }) => fail('Gone', { at: new Date(0) })),
    provide('ticks')
      .returns(v.date())
      .callback(async function* () {
        yield new Date(0);
      }),
    provide('bytes')
      .returns(v.instance(Uint8Array))
      .callback(() => new Uint8Array(1)),
  ],
  topics: { Inner: topic({ methods: [echo('all', v.string())] }) },
});

/** An API with every kind of type, and with names and texts that TypeScript would misread. */
export default createApi({
  name: 'Every',
  description: BREAKOUT,
  topics: { valibot, others, names, calls },
});
