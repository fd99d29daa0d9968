/** The common actions of a pipe. Each condition is valibot's own, so that NaN fares the same. */
import * as v from 'valibot';
import { isMatch, testing } from './conditions.js';
import type { Emitter, Emitters } from './program.js';

const against = (condition: (value: string, requirement: string) => string): Emitter =>
  testing((value, { requirement }, program) => condition(value, program.data(requirement)));

const calling = (method: string): Emitter => ({
  emit: (_, value, program) => program.variable(`${value}.${method}()`),
});

const typeOnly: Emitter = { emit: (_, value) => value };
const predicate = against((value, test) => `${test}(${value})`);
const pattern = testing(isMatch);

const PREDICATES = [v.url, v.creditCard];
const PATTERNS = [
  ...[v.regex, v.email, v.rfcEmail, v.slug, v.uuid, v.ulid, v.nanoid, v.cuid2],
  ...[v.isoDate, v.isoDateTime, v.isoTime, v.isoTimestamp, v.ip, v.ipv4, v.ipv6],
  ...[v.digits, v.decimal, v.hexadecimal, v.hexColor, v.base64],
];

export const ACTIONS: Emitters = [
  [v.integer, testing((value) => `Number.isInteger(${value})`)],
  [v.safeInteger, testing((value) => `Number.isSafeInteger(${value})`)],
  [v.finite, testing((value) => `Number.isFinite(${value})`)],
  [v.minValue, against((value, min) => `${value} >= ${min}`)],
  [v.maxValue, against((value, max) => `${value} <= ${max}`)],
  [v.gtValue, against((value, bound) => `${value} > ${bound}`)],
  [v.ltValue, against((value, bound) => `${value} < ${bound}`)],
  [v.multipleOf, against((value, step) => `${value} % ${step} == 0`)],
  [v.minLength, against((value, min) => `!(${value}.length < ${min})`)],
  [v.maxLength, against((value, max) => `!(${value}.length > ${max})`)],
  [v.length, against((value, length) => `${value}.length === ${length}`)],
  [v.nonEmpty, testing((value) => `${value}.length !== 0`)],
  [v.startsWith, against((value, text) => `${value}.startsWith(${text})`)],
  [v.endsWith, against((value, text) => `${value}.endsWith(${text})`)],
  [v.includes, against((value, part) => `${value}.includes(${part})`)],
  [v.trim, calling('trim')],
  [v.toLowerCase, calling('toLowerCase')],
  [v.toUpperCase, calling('toUpperCase')],
  [v.brand, typeOnly],
  [v.flavor, typeOnly],
  [v.readonly, typeOnly],
  ...PREDICATES.map((maker) => [maker, predicate] as const),
  ...PATTERNS.map((maker) => [maker, pattern] as const),
];
