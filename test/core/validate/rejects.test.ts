import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import cases from '../../cases/rejects.json';
import { rejectsOf, tryParams } from '../../support/apis.js';

test.each(cases.map((sample, index) => ({ index, ...sample })))(
  'Brannigan case $index',
  ({ params, input, rejects }) => expect(rejectsOf(params, input)).toEqual(rejects),
);

describe('rules', () => {
  test.each([
    [{ string: 1 }, 5, ['string(1)']],
    [{ number: true }, Number.POSITIVE_INFINITY, ['number(1)']],
    [{ number: true }, Number.NaN, ['number(1)']],
    [{ integer: true }, '5', ['integer(1)']],
    [{ integer: true, min_value: 7 }, 2.5, ['integer(1)']],
    [{ integer: true }, 2 ** 53, ['integer(1)']],
    [{ boolean: true }, 0, ['boolean(1)']],
    [{ date: true }, new Date(Number.NaN), ['date(1)']],
    [{ date: true, min_value: new Date(5) }, new Date(4), ['min_value(1970-01-01T00:00:00.005Z)']],
    [{ hash: true }, new Map(), { _self: ['hash(1)'] }],
    [{ hash: true, max_length: 1 }, { a: 1, b: 2 }, { _self: ['max_length(1)'] }],
    [{ min_length: 1 }, 5, ['string(1)']],
    [{ min_value: 1 }, '5', ['number(1)']],
    [{ one_of: ['a'] }, 1, ['string(1)']],
    [{ matches: /^a/i }, 'b', ['matches(/^a/i)']],
    [{ max_consec: 3 }, 'xabcd', ['max_consec(3)']],
    [
      { validate: () => false, length_between: [3, 40] },
      'a',
      ['length_between(3, 40)', 'validate'],
    ],
    [{ keys: { a: 'any' } }, { a: 1, b: 2 }, { b: ['unknown(1)'] }],
    ['any', null, ['required(1)']],
    ['array', undefined, ['required(1)']],
  ])('%j rejects %j', (spec, x, rejects) => {
    expect(rejectsOf({ x: spec }, { x })).toEqual({ x: rejects });
  });

  test.each([
    [{ required: true }, ''],
    [{ required: 1 }, 0],
    [{ required: true }, false],
    [{ integer: true, is_true: false }, 0],
    [{ integer: true }, -5],
    [{ max_length: 1, max_signs: 1 }, '😀'],
  ])('%j accepts %j', (spec, x) => expect(tryParams({ x: spec }, { x }).value).toEqual({ x }));

  test('null is missing, and takes the default', () => {
    const specs = { a: { default: 3 }, b: { default: () => 4 }, c: { string: true } };
    expect(tryParams(specs, { a: null, c: null }).value).toEqual({ a: 3, b: 4 });
  });

  test('each call gets its own copy of a default', () => {
    const specs = { x: { hash: true, default: { list: [] } } };
    tryParams(specs, {}).value.x.list.push(1);
    expect(tryParams(specs, {}).value).toEqual({ x: { list: [] } });
  });

  test.each([{ matches: /a/g }, v.pipe(v.string(), v.regex(/a/g))])('/g has no memory', (item) => {
    expect(rejectsOf({ x: { values: item } }, { x: ['a', 'a', 'a'] })).toBeNull();
  });
});

describe('valibot specs', () => {
  const shape = v.variant('kind', [
    v.object({ kind: v.literal('a') }),
    v.object({ kind: v.literal('b') }),
  ]);
  test.each([
    [v.string(), undefined, ['required(1)']],
    [v.string(), null, ['string(1)']],
    [v.pipe(v.number(), v.minValue(7), v.integer()), 2.5, ['min_value(7)', 'integer(1)']],
    [v.picklist(['a', 'b']), 'c', ['one_of(a, b)']],
    [
      v.pipe(
        v.string(),
        v.regex(/a/),
        v.email(),
        v.check(() => false),
      ),
      'x',
      ['matches(/a/)', 'email(1)', 'validate'],
    ],
    [v.pipe(v.string(), v.length(2)), 'x', ['exact_length(2)']],
    [v.pipe(v.array(v.string()), v.minLength(2)), ['a'], { _self: ['min_length(2)'] }],
    [v.object({ a: v.string() }), {}, { a: ['required(1)'] }],
    [v.object({}), [], { _self: ['hash(1)'] }],
    [v.record(v.string(), v.any()), [], { _self: ['hash(1)'] }],
    [v.strictObject({}), { a: 1, b: 2 }, { a: ['unknown(1)'], b: ['unknown(1)'] }],
    [v.union([v.string(), v.number()]), true, ['union(1)']],
    [shape, { kind: 'c' }, { kind: ['variant(1)'] }],
    [shape, 'a', { _self: ['hash(1)'] }],
  ])('case %#', (spec, x, rejects) =>
    expect(rejectsOf({ x: spec }, { x })).toEqual({ x: rejects }),
  );

  test('a fallback around a pipe still applies', () => {
    const x = v.fallback(v.pipe(v.string(), v.email()), 'none');
    expect(tryParams({ x }, { x: 'bad' }).value).toEqual({ x: 'none' });
  });
});

test("issues are plain English, keep an author's message, and never repeat the value", () => {
  const specs = {
    pin: { min_length: 12 },
    list: { values: 'integer' },
    own: v.pipe(v.string(), v.email('Give an address.')),
    wrapped: v.message(v.pipe(v.string(), v.url()), 'Give a link.'),
    choice: v.picklist(['a', 'b']),
  };
  const secret = 'hunter2';
  const params = { pin: secret, list: [1, secret], own: secret, wrapped: secret, choice: secret };
  const { error } = tryParams(specs, params);
  expect(error.issues).toEqual([
    { path: ['pin'], rule: 'min_length(12)', message: 'must have at least 12 characters' },
    { path: ['list', 1], rule: 'integer(1)', message: 'must be an integer' },
    { path: ['own'], rule: 'email(1)', message: 'Give an address.' },
    { path: ['wrapped'], rule: 'url(1)', message: 'Give a link.' },
    { path: ['choice'], rule: 'one_of(a, b)', message: 'must be one of a, b' },
  ]);
  expect(JSON.stringify(error)).not.toContain(secret);
});

test.each([
  ['reject', undefined],
  ['strip', { a: 1 }],
  ['keep', { a: 1, b: 2 }],
])('unknownParams: %s', (unknownParams, value) => {
  expect(tryParams({ a: 'integer' }, { a: 1, b: 2 }, { unknownParams }).value).toEqual(value);
});
