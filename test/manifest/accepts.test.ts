// A published JSON Schema compiles in Ajv, and accepts every JSON value that its spec accepts.
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { type } from 'arktype';
import fc from 'fast-check';
import { provide } from 'mcbain';
import { diffManifests, renderText, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { unicodePattern } from '../../src/manifest/json-schema/patterns.js';
import { stringify } from '../../src/manifest/values/encode.js';
import { findUnwritable } from '../../src/manifest/values/json-form.js';
import { spec as anySpec } from '../core/compile/arbitraries.js';
import { apiOf, echo } from '../support/apis.js';

const ajv = addFormats(new Ajv({ strict: false, ownProperties: true, code: { optimize: false } }));
const methodOf = (api) => toManifest(api).topics[0].methods[0];
const schemaOf = (x) => methodOf(apiOf(echo({ x }))).params[0].schema;
/** `null` for a parameter that rules describe is no value: it leaves the parameter out. */
function valueValidator(x) {
  const schema = schemaOf(x);
  const fits = ajv.compile(schema);
  return (value) => (value === null && schema['x-nullish'] === true) || fits(value);
}
const asJson = (value) => JSON.parse(stringify(value));
const text = (...actions) => v.pipe(v.string(), ...actions);

function bodyValidator(api) {
  const { paths, components } = toOpenAPI(toManifest(api));
  const { schema } = paths['/t/m'].post.requestBody.content['application/json'];
  return ajv.compile({ ...schema, components });
}

test.each([
  ['a needless escape', text(v.regex(/^\d+-\d+$/)), '1-2', '1+2'],
  ['a lone brace', text(v.regex(/^{a}$/)), '{a}', 1],
  ['a dot that matches half an emoji', text(v.regex(/^..$/)), '😀', 1],
  ['a property escape without the flag', { matches: /^p{L}$/ }, 'p{L}', 1],
  ['a plain pattern', text(v.regex(/^[^@]+@[^@]+$/)), '😀@b', 'a'],
  ['a dash to start with', text(v.startsWith('-')), '-a', 'a'],
  ['a length after trim', text(v.trim(), v.nonEmpty(), v.maxLength(2)), ' ab ', ''],
  ['a length before trim', text(v.maxLength(4), v.trim(), v.maxLength(2)), ' ab ', 'abcde'],
  ['an email after trim', text(v.trim(), v.email()), ' a@b.co ', 1],
  ['choices after a change of case', text(v.toLowerCase(), v.picklist(['a'])), 'A', 1],
  ['a bound after clamping', v.pipe(v.number(), v.toMinValue(1), v.integer()), 0.5, 'a'],
  [
    'a size after filtering',
    v.pipe(v.array(v.number()), v.filterItems(Boolean), v.maxLength(1)),
    [0, 1],
    1,
  ],
  ['a size after stripping', v.pipe(v.object({}), v.maxEntries(0)), { a: 1 }, 1],
  ['a strict object after stripping', v.pipe(v.object({}), v.strictObject({})), { a: 1 }, 1],
  ['a length in UTF-16 units', text(v.length(4)), '😀😀', 'a'],
  ['a URL that is no URI', text(v.url()), 'https://example.com/ä b', 1],
  ['a day that does not exist', text(v.isoDate()), '2023-02-31', 'soon'],
  ['a space before the zone', text(v.isoTimestamp()), '2023-01-01 00:00:00 +01', 'soon'],
  ['an IPv6 zone', text(v.ipv6()), 'fe80::1%eth0', 1],
  ['a negative step', v.pipe(v.number(), v.multipleOf(-2)), 4, 'a'],
  ['a tiny step', v.pipe(v.number(), v.multipleOf(2 ** -80)), 1, 'a'],
  ['no choices', v.optional(v.array(text(v.values([])))), [], 1],
  ['a fallback', v.object({ a: v.fallback(v.pipe(v.number(), v.minValue(1)), 1) }), { a: 'a' }, 1],
  ['a check after a fallback', v.pipe(v.fallback(v.number(), 1), v.minValue(1)), 'a', undefined],
  ['null under rules', { one_of: ['a', 'b'] }, null, 'c'],
  ['null for a nested key', { keys: { a: { integer: true } } }, { a: null }, { a: 'a' }],
  ['null for what is forbidden', { forbidden: true }, null, 1],
  [
    'a key that valibot skips',
    v.record(v.picklist(['a']), v.string()),
    { constructor: 1 },
    { b: '' },
  ],
  ['a missing element', v.tuple([v.string(), v.unknown()]), ['a'], []],
  [
    'strict parts',
    v.intersect([v.strictObject({ a: v.number() }), v.object({})]),
    { a: 1 },
    { a: 1, b: 1 },
  ],
  ['a length of Zod 3 in UTF-16 units', z3.string().min(4), '😀😀', 'a'],
  ['a length of ArkType in UTF-16 units', type({ a: 'string >= 4' }), { a: '😀😀' }, { a: 'a' }],
  ['a URL of Zod that is no URI', z.url(), 'https://example.com/ä b', 1],
  ['a dot of Zod that matches half an emoji', z.string().regex(/^..$/), '😀', 1],
])('%s', (_, x, good, bad) => {
  const api = apiOf(echo({ x }));
  expect(api.safeCall('t.m', { x: good }).ok).toBe(true);
  const [fits, fitsBody] = [valueValidator(x), bodyValidator(api)];
  expect([fits(good), fitsBody({ x: good })]).toEqual([true, true]);
  if (bad !== undefined) expect([fits(bad), fitsBody({ x: bad })]).toEqual([false, false]);
});

test('the manual and a diff still know a rule that is not published as a keyword', () => {
  const manifestOf = (max) =>
    toManifest(apiOf(echo({ x: text(v.trim(), v.url(), v.maxLength(max)) })));
  expect(renderText(manifestOf(30), { target: 't.m' })).toContain('at most 30 characters, a URL');
  expect(diffManifests(manifestOf(30), manifestOf(20))).toMatchObject([{ level: 'breaking' }]);
});

/** A generated default may fail its own spec, which is refused when it is declared. */
function declared(make) {
  try {
    return apiOf(make());
  } catch (error) {
    fc.pre(!error.message.includes('the default fails its own spec'));
    throw error;
  }
}

const samples = (values) => fc.sample(values, { seed: 8, numRuns: 25 });

test('generated parameters', () => {
  let accepted = 0;
  const property = fc.property(anySpec, ({ spec, values }) => {
    const api = declared(() => echo({ x: spec }));
    const [fits, fitsBody] = [valueValidator(spec), bodyValidator(api)];
    for (const x of samples(values).map(asJson)) {
      if (!api.safeCall('t.m', { x }).ok) continue;
      accepted++;
      expect(fits(x) && fitsBody({ x }), `${stringify(x)} in ${stringify(schemaOf(spec))}`).toBe(
        true,
      );
    }
  });
  fc.assert(property, { seed: 8, numRuns: 400, endOnFailure: true });
  expect(accepted).toBeGreaterThan(2000);
});

test('generated results', () => {
  let accepted = 0;
  const property = fc.property(anySpec, ({ spec, values }) => {
    const api = declared(() =>
      provide('m')
        .param('x', v.any())
        .returns(spec)
        .callback(({ x }) => x),
    );
    const { returns } = methodOf(api);
    const fits = ajv.compile(returns);
    for (const x of samples(values).map(asJson)) {
      const { ok, value } = api.safeCall('t.m', { x });
      // A default may hold what JSON cannot, which is an error on the way out.
      if (!ok || value === undefined || findUnwritable(value)[0]) continue;
      accepted++;
      expect(fits(asJson(value)), `${stringify(value)} in ${stringify(returns)}`).toBe(true);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 400, endOnFailure: true });
  expect(accepted).toBeGreaterThan(2000);
});

test('generated patterns', () => {
  const atom = fc.constantFrom(
    ...String.raw`. a \- \S \W [^a] [\s\S] \w \b \B 😀 (?!a) (?=.) (.) \1 | { \p{L} $`.split(' '),
  );
  const piece = fc.tuple(atom, fc.constantFrom('', '', '+', '*', '?', '{2}', '+?'));
  const texts = ['', 'a', '-', '😀', 'a😀', '😀a', '😀😀', '😀-😀', 'a😀a', 'p{L}', '\ud83d'];
  let matched = 0;
  for (const pieces of fc.sample(fc.array(piece, { maxLength: 3 }), { seed: 8, numRuns: 8000 })) {
    for (const source of [pieces.flat().join(''), `^${pieces.flat().join('')}$`]) {
      const pattern = unicodePattern(source);
      if (pattern === undefined) continue;
      const missed = texts.filter(
        (one) => new RegExp(source).test(one) && ++matched && !new RegExp(pattern, 'u').test(one),
      );
      if (missed.length > 0) expect.fail(`/${source}/u misses ${missed}`);
    }
  }
  expect(matched).toBeGreaterThan(10_000);
});
