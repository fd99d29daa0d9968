import Ajv from 'ajv/dist/2020.js';
import { provide } from 'mcbain';
import { diffManifests, renderText, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { fieldsOf } from '../../src/argv/fields.js';
import { holdsSecret } from '../../src/manifest/options.js';
import { paramsSchema } from '../../src/manifest/params-schema.js';
import { apiOf, echo } from '../support/apis.js';

const manifestOf = (x) =>
  toManifest(
    apiOf(
      provide('m')
        .param('x', x)
        .returns(x)
        .callback(() => {}),
    ),
  );
const schemaOf = (x) => manifestOf(x).topics[0].methods[0].params[0].schema;
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const nest = (levels, leaf, twice) =>
  times(levels, () => twice).reduce((inner, step) => step(inner), leaf);
const levelsOf = (changes) => [...new Set(changes.map(({ level }) => level))];

const TWICE = {
  objects: (one) => v.object({ left: v.optional(one), right: v.optional(one) }),
  unions: (one) => v.union([one, one]),
  'unions of checks': (one) =>
    v.union([v.pipe(one, v.check(Boolean)), v.pipe(one, v.check(Number))]),
  'unions of arrays': (one) => v.union([one, v.array(one)]),
  variants: (one) =>
    v.variant(
      'kind',
      ['a', 'b'].map((kind) => v.object({ kind: v.literal(kind), one })),
    ),
  tuples: (one) => v.tuple([one, one]),
  pipes: (one) => v.pipe(one, one),
  'piped objects': (one) => v.pipe(v.object({ a: one, b: one }), v.check(Boolean)),
  intersections: (one) => v.intersect([one, one]),
  'intersected objects': (one) => v.intersect([v.object({ a: one }), v.object({ b: one })]),
  fallbacks: (one) => v.object({ a: v.fallback(one, null), b: v.nullable(one) }),
  records: (one) => v.tuple([v.record(v.string(), one), v.set(one)]),
  'lazy schemas': (one) => v.object({ a: v.lazy(() => one), b: v.lazy(() => one) }),
  rules: (one) => ({ keys: { left: one, right: one } }),
};

describe.each(Object.entries(TWICE))('24 levels of %s, each used twice', (_, twice) => {
  const manifestFor = (leaf) => manifestOf(nest(24, leaf, twice));

  test('are described briefly', () => {
    const manifest = manifestFor(v.string());
    const [method] = manifest.topics[0].methods;
    const made = [manifest, toOpenAPI(manifest), renderText(manifest, { target: 't.m' })];
    for (const one of made) expect(JSON.stringify(one).length).toBeLessThan(300_000);
    expect(fieldsOf(paramsSchema(method)).length).toBeLessThan(100);
  });

  test('are compared once', () => {
    const before = manifestFor(v.string());
    expect(diffManifests(before, manifestFor(v.string()))).toEqual([]);
    const changes = diffManifests(before, manifestFor(v.number()));
    expect(levelsOf(changes)).toContain('breaking');
    expect(changes.length).toBeLessThan(1000);
  });
});

test('a small schema stays inline', () => {
  expect(JSON.stringify(schemaOf(nest(4, v.string(), TWICE.objects)))).not.toContain('$ref');
});

test('a validator follows the references', () => {
  const fits = new Ajv({ strict: false }).compile(schemaOf(nest(9, v.string(), TWICE.objects)));
  const valueWith = (leaf) => nest(9, leaf, (right) => ({ right }));
  expect([fits(valueWith('a')), fits(valueWith(1))]).toEqual([true, false]);
});

test('keys and defaults that are named like keywords are data', () => {
  const Tree = v.object({ next: v.optional(v.lazy(() => Tree)) });
  const value = { $ref: '#/$defs/shape1', 'x-options': { secret: true } };
  const x = v.object({ Tree, 'x-options': v.object({}), data: v.optional(v.any(), value) });
  const schema = paramsSchema(toManifest(apiOf(echo({ x }))).topics[0].methods[0]);
  expect(holdsSecret(schema)).toBe(false);
  expect(schema.properties.x.properties.data.default).toEqual(value);
});

describe.each([
  ['variant', (index, value) => v.object({ kind: v.literal(`k${index}`), value })],
  ['union', (index, value) => v.object({ [`k${index}`]: value })],
])('a %s of 2,000 options', (_, option) => {
  const wide = (valueAt) =>
    toManifest(apiOf(echo({ x: v.union(times(2000, (index) => option(index, valueAt(index)))) })));

  test('shows its one change', () => {
    const changes = diffManifests(
      wide(() => v.string()),
      wide((index) => (index === 1500 ? v.picklist(['a']) : v.string())),
    );
    expect(changes).toMatchObject([
      { level: 'breaking', message: expect.stringContaining('always a') },
    ]);
  });

  test('may be widened throughout', () => {
    const changes = diffManifests(
      wide(() => v.string()),
      wide(() => v.nullable(v.string())),
    );
    expect(levelsOf(changes)).toEqual(['compatible']);
  });
});
