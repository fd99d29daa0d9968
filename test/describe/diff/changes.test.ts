import { readFileSync } from 'node:fs';
import { provide } from 'mcbain';
import { diffManifests, toManifest } from 'mcbain/describe';
import { table } from 'mcbain/schemas';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import library from '../../../examples/library/index.js';
import { apiOf } from '../../support/apis.js';
import servedApi from '../../support/served-api.js';

const manifestOf = (step, callback = () => {}) =>
  toManifest(apiOf(step(provide('m')).callback(callback)));
const linesOf = (before, after) =>
  diffManifests(before, after).map(({ level, message }) => `${level}: ${message}`);
const diff = (before, after) => linesOf(manifestOf(before), manifestOf(after));
const levels = (before, after) =>
  [...new Set(diff(before, after).map((line) => line.split(':')[0]))].join();
const param = (spec, options) => (method) => method.param('x', spec, options);
const returns = (spec) => (method) => method.returns(spec);
const same = (method) => method;
const tagged = (kind, value) => v.object({ kind: v.literal(kind), value });
function tree(leaf) {
  const Tree = v.object({ leaf, children: v.array(v.lazy(() => Tree)) });
  return Tree;
}

test.each([servedApi, library])('$name does not differ from itself', (api) => {
  expect(diffManifests(toManifest(api), JSON.parse(JSON.stringify(toManifest(api))))).toEqual([]);
});

test.each([
  ['number', 'integer'],
  ['any', 'string'],
  [{ max_length: 5 }, { max_length: 4 }],
  [{ min_digits: 1 }, { min_digits: 2 }],
  [
    { date: true, min_value: new Date(0) },
    { date: true, min_value: new Date(1) },
  ],
  [{ one_of: ['a', 'b'] }, { one_of: ['a'] }],
  [{ max_length: 3 }, { one_of: ['abc'] }],
  ['string', v.pipe(v.string(), v.email())],
  [v.nullable(v.string()), 'string'],
  [v.optional(v.string()), 'string'],
  [
    v.array(v.object({ a: v.number() })),
    v.array(v.object({ a: v.pipe(v.number(), v.gtValue(0)) })),
  ],
  [v.record(v.string(), v.union([v.string(), v.number()])), v.record(v.string(), v.string())],
  [
    v.variant('kind', [tagged('a', v.string()), tagged('b', v.number())]),
    v.variant('kind', [tagged('b', v.number())]),
  ],
  [tree(v.string()), tree(v.picklist(['a']))],
  [z.array(z.string()), z.array(z.string()).min(1)],
])('narrowing %# breaks an input, and its reverse breaks a result', (wide, narrow) => {
  expect([levels(param(wide), param(narrow)), levels(param(narrow), param(wide))]).toEqual([
    'breaking',
    'compatible',
  ]);
  expect([levels(returns(wide), returns(narrow)), levels(returns(narrow), returns(wide))]).toEqual([
    'compatible',
    'breaking',
  ]);
});

test.each([
  [param({}), same, 'breaking: parameter x is removed'],
  [same, param('string'), 'breaking: parameter x is new and required'],
  [same, param({}), 'compatible: parameter x is new'],
  [param('string'), param('date'), 'breaking: parameter x was (string) and is now (date)'],
  [param({}, { aliases: ['y'] }), param({}), 'breaking: parameter x has lost the alias y'],
  [
    param({}, { position: 0 }),
    param({}),
    'breaking: parameter x has moved from position 0 to none',
  ],
  [
    param({ default: 1 }),
    param({ default: 2 }),
    'review: parameter x had the default 1, and now has 2',
  ],
  [
    param({ validate: (x) => x > 1 }),
    param({ validate: (x) => x > 2 }),
    'review: parameter x has a changed check or transformation',
  ],
  [
    param({ matches: /a/ }),
    param({ matches: /b/ }),
    'review: parameter x was (string, matching /a/) and is now (string, matching /b/)',
  ],
  [
    same,
    (method) => method.check(() => true, 'Never.'),
    'review: has a new or changed check across parameters',
  ],
  [
    returns(v.array(v.object({ a: v.string() }))),
    returns(v.array(v.object({}))),
    'breaking: field *.a of the result is removed',
  ],
  [
    returns(v.object({})),
    returns(v.object({ a: v.string() })),
    'compatible: field a of the result is new',
  ],
  [
    returns(table({ fields: { a: 'string', b: 'string' } })),
    returns(table({ fields: { b: 'string', a: 'string' } })),
    'breaking: the result has its columns in other places',
  ],
  [(method) => method.readonly(), (method) => method.dryRun(), 'breaking: is no longer readonly'],
  [
    (method) => method.param('a', {}).param('b', {}),
    (method) => method.param('a', {}).param('b', {}).exclusive('a', 'b'),
    'breaking: has the new rule: give at most one of a, b',
  ],
])('a change in words (%#)', (before, after, line) => {
  expect(diff(before, after)).toEqual([line]);
});

test.each([
  [z.date(), z.date().min(new Date(5))],
  [z.bigint().min(1n), z.bigint().min(5n)],
  [z.set(z.string()), z.set(z.number())],
  [z.string().regex(/^abc$/i), z.string().regex(/^abc$/)],
  [z.url(), z.url({ protocol: /^https$/ })],
  [z.coerce.number(), z.number()],
  [z.string().trim().max(1), z.string().max(1)],
  [z.object({ a: z.string() }), z.object({ a: z.string().refine((a) => a.length > 3) })],
  [v.pipe(v.string(), v.rfcEmail()), v.pipe(v.string(), v.email())],
  [v.pipe(v.string(), v.minLength(3), v.trim()), v.pipe(v.string(), v.trim(), v.minLength(3))],
  [v.instance(URL), v.instance(RegExp)],
])('a narrowing that JSON Schema cannot show is not let through (%#)', (wide, narrow) => {
  expect(levels(param(wide), param(narrow))).toMatch(/breaking|review/);
});

test("a result's transformation, its optional elements, and more middleware", () => {
  const made = (change) => returns(v.pipe(v.number(), v.transform(change)));
  const pass = (_, next) => next();
  expect(
    levels(
      made((n) => n / 100),
      made((n) => `$${n}`),
    ),
  ).toBe('review');
  expect(levels(returns(v.array(v.string())), returns(v.array(v.optional(v.string()))))).toBe(
    'breaking',
  );
  expect(
    levels(
      (method) => method.use(pass),
      (method) => method.use(pass).use(pass),
    ),
  ).toBe('review');
});

test('signatures are compared as ways to call', () => {
  const either = (method) =>
    method.signature((s) => s.param('x', 'string')).signature((s) => s.param('id', 'integer'));
  expect([levels(param('string'), either), levels(either, param('string'))]).toEqual([
    'compatible',
    'breaking',
  ]);
});

test('a call turned async', () => {
  expect(
    linesOf(
      manifestOf(same),
      manifestOf(same, async () => {}),
    ),
  ).toEqual(['breaking: is now async']);
});

test('a manifest of format 1 opens whole', () => {
  const saved = JSON.parse(readFileSync(new URL('manifest-1.json', import.meta.url), 'utf8'));
  expect(diffManifests(saved, toManifest(library))).toEqual([]);
});
