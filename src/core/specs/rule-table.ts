/** Every rule: what it takes, which types it suits, and what it tests. */

import { isDate, isHash, isRegExp } from '../values/type-guards.js';
import { alphaCount, digitCount, longestRun, matches, signCount, sizeOf } from './measures.js';

export type ValueType = 'string' | 'number' | 'integer' | 'boolean' | 'date' | 'array' | 'hash';

export const TYPE_TESTS: Readonly<Record<ValueType, (value: unknown) => boolean>> = {
  string: (value) => typeof value === 'string',
  number: Number.isFinite,
  integer: Number.isSafeInteger,
  boolean: (value) => typeof value === 'boolean',
  date: (value) => isDate(value) && !Number.isNaN(value.getTime()),
  array: Array.isArray,
  hash: isHash,
};

export interface Argument {
  readonly expected: string;
  readonly accepts: (argument: unknown) => boolean;
}

export interface Constraint {
  readonly argument: Argument;
  /** The types it applies to; the first is implied when no rule names one. Absent: any type. */
  readonly types?: readonly ValueType[];
  readonly test: (value: never, argument: never) => unknown;
}

export const FLAG: Argument = {
  expected: 'true or 1',
  accepts: (flag) => typeof flag === 'boolean' || flag === 0 || flag === 1,
};
const COUNT: Argument = {
  expected: 'a whole number from 0',
  accepts: (count) => Number.isSafeInteger(count) && Number(count) >= 0,
};
const BOUND: Argument = {
  expected: 'a finite number or a date',
  accepts: (bound) => TYPE_TESTS.number(bound) || TYPE_TESTS.date(bound),
};
const CHOICES: Argument = {
  expected: 'a list of one or more strings, numbers or booleans',
  accepts: (list) =>
    Array.isArray(list) &&
    list.length > 0 &&
    list.every((item) => ['string', 'boolean'].includes(typeof item) || Number.isFinite(item)),
};

const range = (end: Argument): Argument => ({
  expected: `[min, max], each ${end.expected}`,
  accepts: (pair) =>
    Array.isArray(pair) && pair.length === 2 && pair.every(end.accepts) && pair[0] <= pair[1],
});

type Measure = (value: never) => number;
type Types = readonly ValueType[];

const atLeast = (measure: Measure, argument: Argument, types: Types): Constraint => ({
  argument,
  types,
  test: (value, min: number) => measure(value) >= min,
});
const atMost = (measure: Measure, argument: Argument, types: Types): Constraint => ({
  argument,
  types,
  test: (value, max: number) => measure(value) <= max,
});
const between = (measure: Measure, end: Argument, types: Types): Constraint => ({
  argument: range(end),
  types,
  test: (value, [min, max]: [number, number]) => measure(value) >= min && measure(value) <= max,
});

const SIZED: Types = ['string', 'array', 'hash'];
const ORDERED: Types = ['number', 'integer', 'date'];
const TEXT: Types = ['string'];

/** In alphabetical order, which is the order in which failures are listed. */
export const CONSTRAINTS: ReadonlyMap<string, Constraint> = new Map(
  Object.entries<Constraint>({
    exact_length: { argument: COUNT, types: SIZED, test: (value, size) => sizeOf(value) === size },
    is_true: { argument: FLAG, test: Boolean },
    length_between: between(sizeOf, COUNT, SIZED),
    matches: {
      argument: { expected: 'a regular expression', accepts: (given) => isRegExp(given) },
      types: TEXT,
      test: matches,
    },
    max_alpha: atMost(alphaCount, COUNT, TEXT),
    max_consec: atMost((text: string) => longestRun(text, 1), COUNT, TEXT),
    max_digits: atMost(digitCount, COUNT, TEXT),
    max_length: atMost(sizeOf, COUNT, SIZED),
    max_reps: atMost((text: string) => longestRun(text, 0), COUNT, TEXT),
    max_signs: atMost(signCount, COUNT, TEXT),
    max_value: atMost(Number, BOUND, ORDERED),
    min_alpha: atLeast(alphaCount, COUNT, TEXT),
    min_digits: atLeast(digitCount, COUNT, TEXT),
    min_length: atLeast(sizeOf, COUNT, SIZED),
    min_signs: atLeast(signCount, COUNT, TEXT),
    min_value: atLeast(Number, BOUND, ORDERED),
    one_of: { argument: CHOICES, test: (value, choices: unknown[]) => choices.includes(value) },
    validate: {
      argument: { expected: 'a function', accepts: (given) => typeof given === 'function' },
      test: (value, check: (value: unknown) => unknown) => check(value),
    },
    value_between: between(Number, BOUND, ORDERED),
  }),
);
