import fc from 'fast-check';
import { provide } from 'mcbain';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { twinOf } from '../../../src/core/specs/libraries/zod4-twin.js';
import { apiOf, tryParams } from '../../support/apis.js';

const TEXTS = [
  '',
  'ab',
  'abc',
  '😀😀',
  ' ab ',
  'a@b.co',
  'https://a.test',
  ' https://a.test ',
  'x',
];
const NUMBERS = [0, -0, 1, 3, 1.5, 2 ** 53, Number.NaN, Number.POSITIVE_INFINITY];
const junk = fc.constantFrom(undefined, null, true, [], {}, new Date(0), ...TEXTS, ...NUMBERS);
const leaf = (schema, values) => ({ schema, value: fc.constantFrom(...values) });
const orJunk = (value) => fc.oneof({ weight: 9, arbitrary: value }, { weight: 1, arbitrary: junk });

const LEAVES = [
  ...[
    z.string().min(3),
    z.string().max(2),
    z.string().regex(/b/g),
    z.email(),
    z.url(),
    z.string().trim(),
    z.enum(['ab', 'x']),
    mini.string().check(mini.length(2)),
  ].map((schema) => leaf(schema, TEXTS)),
  ...[
    z.number(),
    z.int(),
    z.number().gt(0).multipleOf(3),
    z.coerce.number(),
    z.literal([0, Number.NaN]),
    z.int().default(7),
    z.int().catch(8),
  ].map((schema) => leaf(schema, NUMBERS)),
  leaf(z.boolean(), [true, false]),
];
const WRAPPERS = [z.optional, z.nullable, z.nullish, z.exactOptional, z.nonoptional];
const OBJECTS = [z.object, z.strictObject, z.looseObject];

/** A schema, and values that often fit it. */
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    fc.tuple(fc.constantFrom(...WRAPPERS), tie('tree')).map(([wrap, { schema, value }]) => ({
      schema: wrap(schema),
      value: fc.oneof(value, fc.constantFrom(undefined, null)),
    })),
    tie('tree').map(({ schema, value }) => ({
      schema: z.array(schema).max(2),
      value: fc.array(orJunk(value), { maxLength: 3 }),
    })),
    fc.tuple(fc.constantFrom(...OBJECTS), tie('tree'), tie('tree')).map(([object, a, b]) => ({
      schema: object({ a: a.schema, b: b.schema }),
      value: fc.record(
        { b: orJunk(b.value), a: orJunk(a.value), c: junk },
        { requiredKeys: ['a'], noNullPrototype: true },
      ),
    })),
  ),
}));

test('a compiled Zod schema gives what Zod gives', () => {
  const seen = { accepted: 0, refused: 0 };
  const cases = tree.chain(({ schema, value }) =>
    fc.tuple(fc.constant(schema), fc.array(orJunk(value), { minLength: 8, maxLength: 8 })),
  );
  const agrees = ([schema, values]) => {
    const api = apiOf(
      provide('m')
        .param('x', schema)
        .callback(({ x }) => x),
    );
    for (const x of values) {
      const [ours, theirs] = [api.safeCall('t.m', { x }), z.safeParse(schema, x)];
      expect([ours.ok, ours.value]).toStrictEqual([theirs.success, theirs.data]);
      if (twinOf(schema)) seen[ours.ok ? 'accepted' : 'refused']++;
    }
  };
  fc.assert(fc.property(cases, agrees), { seed: 20, numRuns: 400 });
  expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(200);
});

test('Zod does not parse a valid value, even for an async method', async () => {
  const schema = z.object({ id: z.int(), note: z.string().optional() });
  const run = vi.spyOn(schema._zod, 'run');
  const api = apiOf(
    provide('m')
      .param('x', schema)
      .param('y', z.int().optional())
      .callback(async (params) => params),
  );
  expect(await api.call('t.m', { x: { id: 1, more: 2 } })).toStrictEqual({ x: { id: 1 } });
  expect(run).not.toHaveBeenCalled();
  await expect(api.call('t.m', { x: {} })).rejects.toThrow('failed validation');
  expect(run).toHaveBeenCalledOnce();
});

test("beside a twin, an author's function still runs once, and its result stays its own", () => {
  const transform = vi.fn((text) => text.length);
  const specs = {
    a: z.int().optional(),
    b: v.pipe(v.string(), v.transform(transform)),
    c: z.url(),
  };
  expect(tryParams(specs, { b: 'ab', c: ' https://a.test ' }).value).toStrictEqual({
    b: 2,
    c: 'https://a.test',
  });
  expect(transform).toHaveBeenCalledOnce();
});

test('a later Zod, a recursive schema and a custom check get no twin', () => {
  const later = z.string();
  later._zod.version = { major: 4, minor: 99, patch: 0 };
  const node = z.object({
    get next() {
      return node.optional();
    },
  });
  const schemas = [
    z.array(later),
    node,
    z.string().refine(Boolean),
    z.stringFormat('odd', () => true),
  ];
  expect(schemas.map(twinOf)).toEqual([undefined, undefined, undefined, undefined]);
});
