/** A failing value for every rule of ours, and for every schema and action of valibot's that can fail. */
import * as valibot from 'valibot';
import { callMethod, provide } from '../../src/index.js';

const v = { ...valibot }; // to look up by name

export function issuesOf(spec, value) {
  try {
    callMethod(provide('take').param('x', spec).callback(no), { x: value });
  } catch (error) {
    if (error.issues) return error.issues;
    throw error;
  }
  throw new Error('The value passed.');
}

const no = () => false;
const text = (action, value = '?') => [v.pipe(v.string(), action), value];
const any = (action, value) => [v.pipe(v.any(), action), value];
const named = (names, make) =>
  Object.fromEntries(names.split(' ').map((name) => [name, make(name)]));

/** Counts of 1 and 2, since the message has a singular and a plural. */
function counting(name, args, sized) {
  const upper = name[0].toUpperCase() + name.slice(1);
  const cases = (action, size) =>
    [1, 2].flatMap((count) =>
      sized(size(count)).flatMap((value) => any(v[action](...args, count), value)),
    );
  return {
    [name]: cases(name, () => 0),
    [`min${upper}`]: cases(`min${upper}`, () => 0),
    [`max${upper}`]: cases(`max${upper}`, () => 3),
    [`not${upper}`]: cases(`not${upper}`, (count) => count),
  };
}

const letters = (size) => [...'abc'.slice(0, size)];
const word = (size) => [letters(size).join('')];

/** By valibot's name: a spec and a value, and perhaps further such pairs. */
export const VALIBOT_CASES = {
  ...named(
    'base64 bic creditCard cuid2 decimal digits domain email emoji empty hexColor hexadecimal imei ip ipv4 ipv6 isbn isoDate isoDateTime isoDateTimeSecond isoTime isoTimeSecond isoTimestamp isoWeek isrc jwsCompact ksuid mac mac48 mac64 nanoid nonTrimmed octal parseBoolean parseJson rfcEmail slug toBigint toDate toNumber ulid url uuid',
    (name) => text(v[name]()),
  ),
  ...named(
    'bigint blob boolean date file function nan never null number promise symbol undefined void',
    (name) => [v[name](), '?'],
  ),
  ...named('object looseObject strictObject', (name) => [v[name]({}), '?']),
  ...named('tuple looseTuple strictTuple', (name) => [v[name]([]), '?']),
  ...named('array set', (name) => [v[name](v.string()), '?']),
  ...named('map record', (name) => [v[name](v.string(), v.string()), '?']),
  ...named('check guard', (name) => text(v[name](no))),
  ...named('checkItems everyItem someItem', (name) => any(v[name](no), [1])),
  ...named('rawCheck rawTransform', (name) => text(v[name](({ addIssue }) => addIssue()))),
  ...named('startsWith endsWith includes value', (name) => text(v[name]('a'))),
  ...named('excludes notValue', (name) => text(v[name]('?'))),
  ...named('minValue gtValue multipleOf', (name) => any(v[name](5), 1)),
  ...named('maxValue ltValue', (name) => any(v[name](5), 9)),
  ...named('finite integer safeInteger', (name) => any(v[name](), Number.POSITIVE_INFINITY)),
  ...named('nonNullable nonNullish', (name) => [v[name](v.any()), null]),
  ...counting('bytes', [], word),
  ...counting('codePoints', [], word),
  ...counting('graphemes', [], word),
  ...counting('length', [], (size) => [...word(size), letters(size)]),
  ...counting('words', ['en'], (size) => [letters(size).join(' ')]),
  ...counting('entries', [], (size) => [{ ...letters(size) }]),
  ...counting('size', [], (size) => [new Set(letters(size))]),
  string: [v.string(), 1],
  custom: [v.custom(no), 1],
  enum: [v.enum({ a: 'a', b: 'b' }), 1],
  picklist: [v.picklist(['a', 'b']), 1],
  literal: [v.literal('a'), 1],
  instance: [v.instance(URL), 1],
  intersect: [v.intersect([v.pipe(v.string(), v.toUpperCase()), v.string()]), 'a'],
  union: [v.union([v.string(), v.boolean()]), 1],
  variant: [
    v.variant('is', [v.object({ is: v.literal('a') }), v.object({ is: v.literal('b') })]),
    { is: 1 },
  ],
  nonOptional: [v.nonOptional(v.any()), undefined],
  objectWithRest: [v.objectWithRest({}, v.any()), 1],
  tupleWithRest: [v.tupleWithRest([], v.any()), 1],
  partialCheck: [v.pipe(v.object({ a: v.any() }), v.partialCheck([['a']], no)), { a: 1 }],
  hash: text(v.hash(['md5'])),
  regex: text(v.regex(/a/)),
  values: text(v.values(['a', 'b'])),
  notValues: text(v.notValues(['?', 'b'])),
  nonEmpty: text(v.nonEmpty(), ''),
  trimmed: text(v.trimmed(), ' '),
  mimeType: any(v.mimeType(['image/png']), new Blob([])),
  stringifyJson: any(v.stringifyJson(), 1n),
  toString: any(v.toString(), Object.create(null)),
};

const sizes = (rule, argument, size) =>
  [1, 2].flatMap((count) =>
    [
      ['string', ...word(size)],
      ['array', letters(size)],
      ['hash', { ...letters(size) }],
    ].flatMap(([type, value]) => [{ [type]: true, [rule]: argument(count) }, value]),
  );
const counts = (value) => (rule) => [{ [rule]: 1 }, value, { [rule]: 2 }, value];

/** The same, by the name of our rule. */
export const RULE_CASES = {
  ...named('exact_length max_length', (rule) => sizes(rule, (count) => count, 3)),
  min_length: sizes('min_length', (count) => count, 0),
  length_between: sizes('length_between', (count) => [1, count], 3),
  ...named('min_alpha min_digits min_signs', counts('')),
  ...named('max_alpha max_digits max_signs max_consec max_reps', counts('abcd1111!!!')),
  is_true: [{ is_true: true }, false],
  matches: [{ matches: /a/ }, '?'],
  max_value: [{ max_value: 1 }, 2],
  min_value: [{ min_value: 3 }, 2],
  value_between: [{ value_between: [3, 4] }, 2],
  one_of: [{ one_of: ['a', 'b'] }, '?'],
  validate: [{ validate: no }, 1],
};

/** Each case as `[name, spec, value]`. */
export const EVERY_CASE = [VALIBOT_CASES, RULE_CASES]
  .flatMap(Object.entries)
  .flatMap(([name, list]) =>
    list.flatMap((spec, index) => (index % 2 === 0 ? [[name, spec, list[index + 1]]] : [])),
  );
