/** The common actions of a pipe. Each condition is valibot's own, so that NaN is treated the same. */
import * as v from 'valibot';
import { conditionEmitter, isMatch } from './conditions.js';
import type { Emitter, Emitters } from './program.js';

const requirementEmitter = (condition: (value: string, requirement: string) => string): Emitter =>
  conditionEmitter((value, { requirement }, program) =>
    condition(value, program.data(requirement)),
  );

const methodCallEmitter = (method: string): Emitter => ({
  emit: (_, value, program) => program.variable(`${value}.${method}()`),
});

const typeOnly: Emitter = { emit: (_, value) => value };
const predicate = requirementEmitter((value, test) => `${test}(${value})`);
const pattern = conditionEmitter(isMatch);

const PREDICATES = [v.url, v.creditCard];
const PATTERNS = [
  ...[v.regex, v.email, v.rfcEmail, v.slug, v.uuid, v.ulid, v.nanoid, v.cuid2],
  ...[v.isoDate, v.isoDateTime, v.isoTime, v.isoTimestamp, v.ip, v.ipv4, v.ipv6],
  ...[v.digits, v.decimal, v.hexadecimal, v.hexColor, v.base64],
];

export const ACTIONS: Emitters = [
  [v.integer, conditionEmitter((value) => `Number.isInteger(${value})`)],
  [v.safeInteger, conditionEmitter((value) => `Number.isSafeInteger(${value})`)],
  [v.finite, conditionEmitter((value) => `Number.isFinite(${value})`)],
  [v.minValue, requirementEmitter((value, min) => `${value} >= ${min}`)],
  [v.maxValue, requirementEmitter((value, max) => `${value} <= ${max}`)],
  [v.gtValue, requirementEmitter((value, bound) => `${value} > ${bound}`)],
  [v.ltValue, requirementEmitter((value, bound) => `${value} < ${bound}`)],
  [v.multipleOf, requirementEmitter((value, step) => `${value} % ${step} == 0`)],
  [v.minLength, requirementEmitter((value, min) => `!(${value}.length < ${min})`)],
  [v.maxLength, requirementEmitter((value, max) => `!(${value}.length > ${max})`)],
  [v.length, requirementEmitter((value, length) => `${value}.length === ${length}`)],
  [v.nonEmpty, conditionEmitter((value) => `${value}.length !== 0`)],
  [v.startsWith, requirementEmitter((value, text) => `${value}.startsWith(${text})`)],
  [v.endsWith, requirementEmitter((value, text) => `${value}.endsWith(${text})`)],
  [v.includes, requirementEmitter((value, part) => `${value}.includes(${part})`)],
  [v.trim, methodCallEmitter('trim')],
  [v.toLowerCase, methodCallEmitter('toLowerCase')],
  [v.toUpperCase, methodCallEmitter('toUpperCase')],
  [v.brand, typeOnly],
  [v.flavor, typeOnly],
  [v.readonly, typeOnly],
  ...PREDICATES.map((factory) => [factory, predicate] as const),
  ...PATTERNS.map((factory) => [factory, pattern] as const),
];
