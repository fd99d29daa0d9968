// A spec and its inputs are built from a list of dice. Changing a die or two gives a spec close to the first.
import fc from 'fast-check';
import { diffManifests, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf, echo } from '../support/apis.js';

const SCALARS = [
  -1,
  0,
  1,
  1.5,
  2,
  3,
  4,
  6,
  '',
  'a',
  'ab',
  'abc',
  'a1',
  ' a ',
  '12',
  true,
  false,
  null,
  undefined,
  new Date(1),
];
const scalar = fc.constantFrom(...SCALARS);

const NUMBER_CHECKS = [
  v.integer(),
  v.minValue(1),
  v.minValue(2),
  v.gtValue(1),
  v.maxValue(3),
  v.ltValue(3),
  v.multipleOf(2),
  v.multipleOf(4),
  v.notValue(2),
  v.values([1, 2]),
  v.check((n) => n > 0),
  v.check((n) => n > 2),
  v.title(''),
  v.title(''),
];
const STRING_CHECKS = [
  v.minLength(1),
  v.minLength(2),
  v.maxLength(2),
  v.length(2),
  v.regex(/^a/),
  v.regex(/\d/),
  v.regex(/A/i),
  v.startsWith('a'),
  v.endsWith('b'),
  v.trim(),
  v.title(''),
  v.title(''),
];
const LIST_CHECKS = [v.minLength(1), v.maxLength(1), v.maxLength(2), v.title(''), v.title('')];
const RULES = [
  { integer: true },
  { min_value: 1 },
  { value_between: [0, 3] },
  { max_length: 2 },
  { min_digits: 1 },
  { min_digits: 2 },
  { one_of: ['a', 'ab'] },
  { one_of: [1, 'a'] },
  { boolean: true },
  { boolean: true, is_true: true },
  { date: true },
  {},
];

/** Each part has dice of its own, found by its place, so that a change in one leaves the others alone. */
function build(dice, place, depth) {
  const roll = (slot, choices) => choices[dice[(place * 4 + slot) % dice.length] % choices.length];
  const inner = (slot) => build(dice, place * 2 + slot, depth + 1);
  const leaves = [
    () => [v.pipe(v.number(), roll(1, NUMBER_CHECKS), roll(2, NUMBER_CHECKS)), scalar],
    () => [v.pipe(v.string(), roll(1, STRING_CHECKS), roll(2, STRING_CHECKS)), scalar],
    () => [
      roll(1, [
        v.boolean(),
        v.any(),
        v.null(),
        v.literal(2),
        v.literal(true),
        v.picklist(['a', 'ab']),
        v.picklist([1, 2]),
        v.date(),
      ]),
      scalar,
    ],
  ];
  const two = (make) => () => {
    const [[a, as], [b, bs]] = [inner(1), inner(2)];
    return make(a, b, as, bs);
  };
  const nested = [
    two((a, _, as) => [v.pipe(v.array(a), roll(1, LIST_CHECKS)), fc.array(as, { maxLength: 3 })]),
    two((a, b, as, bs) => [
      roll(1, [v.tuple, v.strictTuple])([a, b]),
      fc.oneof(fc.tuple(as, bs), fc.tuple(as, bs, scalar)),
    ]),
    two((a, b, as, bs) => [v.union([a, b]), fc.oneof(as, bs)]),
    two((a, _, as) => [v.nullable(a), fc.option(as)]),
    two((a, _, as) => [v.record(v.string(), a), fc.record({ a: as, c: as }, { requiredKeys: [] })]),
    two((a, b, as, bs) => [
      roll(1, [v.object, v.strictObject])({
        a: roll(2, [a, v.optional(a)]),
        b: roll(3, [b, v.optional(b)]),
      }),
      fc.record({ a: as, b: bs }, { requiredKeys: [] }),
    ]),
  ];
  if (depth === 0 && roll(3, [true, false, false, false]))
    return [{ ...roll(1, RULES), required: roll(2, [true, false]) }, scalar];
  return roll(0, depth < 2 ? [...leaves, ...nested] : leaves)();
}

test('when an input change is called compatible, old inputs still pass', () => {
  const die = fc.noBias(fc.nat(5039));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(15)), die), { minLength: 1, maxLength: 2 });
  const seen = { widened: 0, inputs: 0 };
  const property = fc.property(
    fc.array(die, { minLength: 28, maxLength: 28 }),
    changes,
    (dice, changed) => {
      const [[old, inputs], [next]] = [
        dice,
        Object.assign([...dice], Object.fromEntries(changed)),
      ].map((one) => build(one, 0, 0));
      const [before, after] = [old, next].map((x) => apiOf(echo({ x })));
      const manifests = [toManifest(before), toManifest(after)];
      const found = diffManifests(...manifests);
      if (found.some(({ level }) => level !== 'compatible')) return;
      if (found.length > 0) seen.widened++;
      const shown = JSON.stringify(manifests);
      for (const x of [...SCALARS, ...fc.sample(inputs, { seed: 9, numRuns: 60 })]) {
        const params = x === undefined ? {} : { x };
        if (!before.safeCall('t.m', params).ok) continue;
        seen.inputs++;
        expect(
          after.safeCall('t.m', params).error,
          `${JSON.stringify(x)} in ${shown}`,
        ).toBeUndefined();
      }
    },
  );
  fc.assert(property, { seed: 9, numRuns: 3000 });
  expect(seen.widened).toBeGreaterThan(100);
  expect(seen.inputs).toBeGreaterThan(10_000);
});
