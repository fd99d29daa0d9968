/** The common actions of a pipe. Each condition is valibot's own, so that NaN is treated the same. */
import { isRegExp } from '../values/type-guards.js';
import { conditionEmitter, isMatch, UNCHECKED } from './conditions.js';
import type { Emitter, Emitters } from './program.js';

const requirementEmitter = (condition: (value: string, requirement: string) => string): Emitter =>
  conditionEmitter((value, { requirement }, program) =>
    condition(value, program.data(requirement)),
  );

const methodCallEmitter = (method: string): Emitter => ({
  emit: (_, value, program) => program.variable(`${value}.${method}()`),
});

/** A valibot that tests with another function has that one called. */
const numberTestEmitter = (name: 'isInteger' | 'isSafeInteger' | 'isFinite'): Emitter =>
  conditionEmitter((value, { requirement }, program) => {
    const test = requirement === Number[name] ? `Number.${name}` : program.data(requirement);
    return `${test}(${value})`;
  });

const predicate = requirementEmitter((value, test) => `${test}(${value})`);
const pattern: Emitter = {
  ...conditionEmitter(isMatch),
  covers: ({ requirement }) => isRegExp(requirement),
};

const PREDICATES = ['url', 'credit_card'];
const PATTERNS = [
  'regex',
  'email',
  'rfc_email',
  'slug',
  'uuid',
  'ulid',
  'nanoid',
  'cuid2',
  'iso_date',
  'iso_date_time',
  'iso_time',
  'iso_timestamp',
  'ip',
  'ipv4',
  'ipv6',
  'digits',
  'decimal',
  'hexadecimal',
  'hex_color',
  'base64',
];

export const ACTIONS: Emitters = [
  ['integer', numberTestEmitter('isInteger')],
  ['safe_integer', numberTestEmitter('isSafeInteger')],
  ['finite', numberTestEmitter('isFinite')],
  ['min_value', requirementEmitter((value, min) => `${value} >= ${min}`)],
  ['max_value', requirementEmitter((value, max) => `${value} <= ${max}`)],
  ['gt_value', requirementEmitter((value, bound) => `${value} > ${bound}`)],
  ['lt_value', requirementEmitter((value, bound) => `${value} < ${bound}`)],
  ['multiple_of', requirementEmitter((value, step) => `${value} % ${step} == 0`)],
  ['min_length', requirementEmitter((value, min) => `!(${value}.length < ${min})`)],
  ['max_length', requirementEmitter((value, max) => `!(${value}.length > ${max})`)],
  ['length', requirementEmitter((value, length) => `${value}.length === ${length}`)],
  ['non_empty', conditionEmitter((value) => `${value}.length !== 0`)],
  ['starts_with', requirementEmitter((value, text) => `${value}.startsWith(${text})`)],
  ['ends_with', requirementEmitter((value, text) => `${value}.endsWith(${text})`)],
  ['includes', requirementEmitter((value, part) => `${value}.includes(${part})`)],
  ['trim', methodCallEmitter('trim')],
  ['to_lower_case', methodCallEmitter('toLowerCase')],
  ['to_upper_case', methodCallEmitter('toUpperCase')],
  ['brand', UNCHECKED],
  ['flavor', UNCHECKED],
  ['readonly', UNCHECKED],
  ...PREDICATES.map((type) => [type, predicate] as const),
  ...PATTERNS.map((type) => [type, pattern] as const),
];
