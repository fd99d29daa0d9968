/** Generated specs, each with values that are likely to fit it and values that are not. */
import fc from 'fast-check';
import * as v from 'valibot';

/** What the user's functions were called with, in order. */
export const calls = [];
const spy = (name, fn) => (value) => {
  calls.push(name);
  return fn(value);
};

/** Patterns that remember where their last match ended. */
export const POSITIONED = [/a/g, /a/y];

const KEYS = [
  'a',
  'b',
  'c',
  '0',
  '',
  'a b',
  '"];throw 1;//',
  '\u2028',
  '`',
  'length',
  'constructor',
  'toString',
  'prototype',
];
const key = fc.oneof(
  { arbitrary: fc.constantFrom('a', 'b', 'c'), weight: 3 },
  fc.constantFrom(...KEYS),
);
const text = fc.constantFrom(
  '',
  'a',
  'ab',
  ' Ab ',
  'abc1!',
  'aaa',
  '😀',
  '😀😀',
  'a@b.co',
  '12',
  '"\\',
);
const number = fc.constantFrom(
  0,
  -0,
  1,
  2,
  -3,
  1.5,
  10,
  Number.NaN,
  Number.POSITIVE_INFINITY,
  2 ** 53,
);
const date = fc.constantFrom(new Date(0), new Date(5), new Date(Number.NaN));
const scalar = fc.oneof(text, number, date, fc.constantFrom(true, false, null, undefined, 1n));
const junk = fc.oneof(
  { arbitrary: scalar, weight: 4 },
  fc.constantFrom([], {}, [1], { a: 1 }, new Array(2), new Map()),
);

/** A spec, and mostly good values for it. */
const sample = (spec, good) => ({ spec, values: fc.oneof({ arbitrary: good, weight: 14 }, junk) });
const some = (...items) => fc.shuffledSubarray(items, { maxLength: 2 });
const piped = (schema, good, actions) =>
  some(...actions).map((chosen) => sample(v.pipe(schema, ...chosen), good));

const anyActions = [
  v.check(spy('check', (value) => value !== 1 && value !== 'a')),
  v.transform(spy('transform', (value) => value)),
  v.description('text'),
  v.readonly(),
];

const leaves = fc.oneof(
  piped(v.string(), text, [
    ...[v.minLength(1), v.maxLength(3), v.length(2), v.nonEmpty(), v.email(), v.digits(), v.url()],
    ...[
      ...POSITIONED.map((pattern) => v.regex(pattern)),
      v.regex(/^[a-z]*$/),
      v.startsWith('a'),
      v.endsWith('"\\'),
      v.includes('b'),
    ],
    ...[
      v.trim(),
      v.toLowerCase(),
      v.toUpperCase(),
      v.minWords('en', 1),
      v.brand('B'),
      ...anyActions,
    ],
  ]),
  piped(v.number(), number, [
    ...[
      v.integer(),
      v.safeInteger(),
      v.finite(),
      v.minValue(-0),
      v.maxValue(2),
      v.gtValue(-3),
      v.ltValue(10),
    ],
    ...[v.multipleOf(2), v.multipleOf(0), v.notValue(2), ...anyActions],
  ]),
  piped(v.date(), date, [v.minValue(new Date(1)), ...anyActions]),
  fc.constantFrom(
    sample(v.boolean(), fc.boolean()),
    sample(v.bigint(), fc.constant(1n)),
    sample(v.null(), fc.constant(null)),
    sample(v.undefined(), fc.constant(undefined)),
    sample(v.any(), junk),
    sample(v.optional(v.never()), fc.constant(undefined)),
    sample(v.enum({ A: 'a', B: 'ab' }), text),
    sample(v.picklist([0, 1, 2, 3, 4, 5, 6, 7, 8, 10]), number),
    sample(v.pipe(v.string(), v.transform(spy('parse', Number)), v.number()), text),
  ),
  fc.oneof(text, number).map((value) => sample(v.literal(value), fc.constant(value))),
  fc
    .array(fc.oneof(text, number), { maxLength: 3 })
    .map((list) => sample(v.picklist(list), fc.constantFrom(0, ...list))),
);

/** An object of some entries, which may lose keys, gain odd ones, or inherit them. */
function objectValues(entries) {
  const own = fc.tuple(
    ...entries.map(([name, { values }]) => values.map((value) => [name, value])),
  );
  const extra = fc.tuple(fc.constantFrom(...KEYS, '__proto__'), junk);
  return fc.tuple(own, extra, fc.nat(9)).map(([pairs, more, mode]) => {
    if (mode === 0) return Object.fromEntries([more, ...pairs]);
    if (mode === 1) return Object.create(Object.fromEntries(pairs));
    if (mode === 2) return Object.assign(Object.create(null), Object.fromEntries(pairs));
    return Object.fromEntries(mode < 5 ? pairs.toSpliced(mode - 3, 1) : pairs.toReversed());
  });
}

const entriesOf = (inner) =>
  fc.uniqueArray(fc.tuple(key, inner), { selector: ([name]) => name, maxLength: 3 });
const specsOf = (entries) => Object.fromEntries(entries.map(([name, { spec }]) => [name, spec]));
const listValues = (values) =>
  fc.oneof(
    { arbitrary: fc.array(values, { maxLength: 3 }), weight: 5 },
    fc.sparseArray(values, { maxLength: 3 }),
  );
const tupleValues = (items, rest) =>
  fc
    .tuple(fc.tuple(...items.map(({ values }) => values)), fc.array(rest, { maxLength: 1 }))
    .map((parts) => parts.flat());
const orMissing = (values) => fc.oneof(values, fc.constantFrom(undefined, null));
const firstOf = (values) => fc.sample(values, { seed: 1, numRuns: 1 })[0];

function wrappers(inner) {
  const wrapper = fc.constantFrom(
    v.optional,
    v.nullable,
    v.nullish,
    v.undefinedable,
    v.exactOptional,
    v.nonNullish,
  );
  return fc.tuple(inner, wrapper, fc.nat(2)).map(([{ spec, values }, wrap, mode]) => {
    const fallback =
      wrap === v.nonNullish
        ? undefined
        : [undefined, firstOf(values), spy('default', () => firstOf(values))][mode];
    return sample(wrap(spec, fallback), orMissing(values));
  });
}

function variants(inner) {
  const tags = fc.constantFrom(
    [v.literal('a'), v.literal('b')],
    [v.picklist(['a', 'c']), v.literal('b')],
    [v.literal('a'), v.string()],
    [v.optional(v.literal('a')), v.literal('b')],
  );
  return fc.tuple(tags, inner, inner).map(([[one, two], left, right]) =>
    sample(
      v.variant('type', [
        v.object({ x: left.spec, type: one }),
        v.strictObject({ type: two, y: right.spec }),
      ]),
      fc.oneof(
        objectValues([
          ['type', { values: fc.constant('a') }],
          ['x', left],
        ]),
        objectValues([
          ['type', { values: fc.constant('b') }],
          ['y', right],
        ]),
      ),
    ),
  );
}

function composites(inner) {
  const few = fc.array(inner, { maxLength: 3 });
  return [
    wrappers(inner),
    variants(inner),
    fc
      .tuple(entriesOf(inner), fc.constantFrom(v.object, v.strictObject, v.looseObject))
      .map(([entries, make]) => sample(make(specsOf(entries)), objectValues(entries))),
    fc
      .tuple(entriesOf(inner), inner)
      .map(([entries, rest]) =>
        sample(
          v.objectWithRest(specsOf(entries), rest.spec),
          objectValues([...entries, ['z', rest]]),
        ),
      ),
    fc
      .tuple(
        inner,
        fc.constantFrom(
          v.string(),
          v.pipe(v.string(), v.toUpperCase(), anyActions[0]),
          v.picklist(['a']),
        ),
      )
      .map(([item, keys]) =>
        sample(
          v.record(keys, item.spec),
          objectValues([
            ['a', item],
            ['b', item],
          ]),
        ),
      ),
    inner.chain(({ spec, values }) =>
      piped(v.array(spec), listValues(values), [v.minLength(1), v.maxLength(2), ...anyActions]),
    ),
    fc
      .tuple(few, fc.constantFrom(v.tuple, v.strictTuple, v.looseTuple))
      .map(([items, make]) =>
        sample(make(items.map(({ spec }) => spec)), tupleValues(items, junk)),
      ),
    fc.tuple(few, inner).map(([items, rest]) =>
      sample(
        v.tupleWithRest(
          items.map(({ spec }) => spec),
          rest.spec,
        ),
        tupleValues(items, rest.values),
      ),
    ),
    few.map((options) =>
      sample(
        v.union(options.map(({ spec }) => spec)),
        fc.oneof(scalar, ...options.map(({ values }) => values)),
      ),
    ),
    fc.tuple(inner, fc.nat(3)).map(([{ spec, values }, mode]) =>
      sample(
        [
          v.lazy(() => spec),
          v.message(spec, 'own'),
          v.fallback(
            spec,
            spy('fallback', () => 7),
          ),
          v.pipe(spec, ...anyActions),
        ][mode],
        values,
      ),
    ),
  ];
}

export const { schema } = fc.letrec((tie) => ({
  schema: fc.oneof({ maxDepth: 3 }, { arbitrary: leaves, weight: 5 }, ...composites(tie('schema'))),
}));

const ruled = (base, good, rules) =>
  fc
    .tuple(
      some(...rules),
      some(
        { required: true },
        { is_true: true },
        { validate: spy('validate', (value) => value !== 2) },
        { default: spy('default', () => firstOf(good)) },
      ),
    )
    .map((chosen) =>
      sample(
        Object.assign({ ...base }, ...chosen.flat()),
        fc.oneof({ arbitrary: good, weight: 5 }, fc.constant(null)),
      ),
    );

const sizes = [
  { min_length: 0 },
  { min_length: 2 },
  { max_length: 1 },
  { exact_length: 2 },
  { length_between: [1, 2] },
];
const bounds = [{ min_value: 0 }, { max_value: 2 }, { value_between: [-3, 1] }, { one_of: [0, 2] }];

export const { spec } = fc.letrec((tie) => ({
  spec: fc.oneof(
    { maxDepth: 2 },
    ruled({ string: true }, text, [
      ...sizes,
      { matches: POSITIONED[0] },
      { matches: /^a/ },
      { one_of: ['a', '"\\'] },
      { min_alpha: 1 },
      { max_digits: 1 },
      { max_signs: 0 },
      { max_consec: 2 },
      { max_reps: 2 },
    ]),
    ruled({ integer: true }, number, bounds),
    ruled({ number: true }, number, bounds),
    ruled({ date: true }, date, [{ min_value: new Date(1) }, { max_value: 3 }]),
    fc.constantFrom(
      ...[
        'string',
        'number',
        'integer',
        'boolean',
        'date',
        'array',
        'hash',
        'any',
        { forbidden: true },
        { default: [1] },
      ].map((name) => sample(name, junk)),
    ),
    tie('spec').chain(({ spec, values }) => ruled({ values: spec }, listValues(values), sizes)),
    entriesOf(tie('spec')).chain((entries) =>
      ruled({ keys: specsOf(entries) }, objectValues(entries), sizes),
    ),
    { arbitrary: schema, weight: 7 },
  ),
}));

export const params = entriesOf(spec).map((entries) => ({
  specs: specsOf(entries),
  values: objectValues(entries),
}));
