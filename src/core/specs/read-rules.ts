import { checkType, throwDefinitionError } from '../errors/declaring.js';
import { didYouMean, nearMiss } from '../errors/near-miss.js';
import { isDate } from '../values/type-guards.js';
import { adviceForObject } from './misplaced.js';
import { CONSTRAINTS, FLAG, TYPE_TESTS, type ValueType } from './rule-table.js';
import type { Rules } from './spec.types.js';

/** The keys of the third argument of `.param()`, which are easily mistaken for rules. */
export const PARAM_OPTIONS: readonly string[] = [
  'description',
  'secret',
  'greedy',
  'group',
  'hidden',
  'deprecated',
  'complete',
  'position',
  'aliases',
  'source',
  'header',
  'cookie',
  'query',
  'body',
];

export const TYPE_RULES = Object.keys(TYPE_TESTS) as ValueType[];
const FLAGS: ReadonlySet<string> = new Set(['required', 'forbidden', ...TYPE_RULES, 'object']);
const NESTED: ReadonlySet<string> = new Set(['default', 'values', 'keys']);

/** The type that the rules name or imply, if any. */
export function typeOfRules(rules: Rules): ValueType | undefined {
  const named = TYPE_RULES.find((type) => rules[type]);
  if (named) return named;
  if (rules.object) return 'hash';
  if (rules.values !== undefined) return 'array';
  if (rules.keys !== undefined) return 'hash';
  const [first] = rules.one_of ?? [];
  if (rules.one_of?.every((choice) => typeof choice === typeof first)) {
    return typeof first as ValueType; // a choice is a string, a number or a boolean
  }
  for (const [name, argument] of Object.entries(rules)) {
    const implied = argument === undefined ? undefined : CONSTRAINTS.get(name)?.types?.[0];
    if (implied) return implied;
  }
  return undefined;
}

/** Throws for unknown, malformed or contradictory rules. Nested specs are left to the caller. Only they take a `description`. */
export function checkRules(where: string, rules: Rules, isNested: boolean): void {
  let onlyFlags = true;
  let typeRule: string | undefined;
  for (const name in rules) {
    const argument = rules[name as keyof Rules];
    if (name === 'description' && isNested) {
      if (argument !== undefined) checkType(where, name, argument, 'string');
      continue;
    }
    const takes = FLAGS.has(name) ? FLAG : CONSTRAINTS.get(name)?.argument;
    if (!takes && !NESTED.has(name)) throwUnknownRule(where, name, rules);
    if (argument === undefined) continue;
    if (takes && !takes.accepts(argument)) {
      const advice = adviceForRules(rules);
      throwDefinitionError(
        where,
        `rule ${name} takes ${takes.expected}.${advice ? ` ${advice}` : ''}`,
      );
    }
    if (takes !== FLAG) onlyFlags = false;
    const type = name === 'object' ? 'hash' : name;
    if (argument && Object.hasOwn(TYPE_TESTS, type)) {
      if (typeRule && typeRule !== type)
        throwDefinitionError(where, `a value cannot be both ${typeRule} and ${name}.`);
      typeRule = type;
    }
  }
  if (rules.forbidden && (rules.required || rules.default !== undefined)) {
    throwDefinitionError(where, 'a forbidden value cannot be required or have a default.');
  }
  if (!onlyFlags) checkRulesSuitType(where, rules);
}

/** The rules `values` and `default` may rightly hold a schema. */
function adviceForRules(rules: Rules): string | undefined {
  return adviceForObject({ ...rules, values: undefined, default: undefined });
}

function throwUnknownRule(where: string, name: string, rules: Rules): never {
  const advice = adviceForRules(rules);
  if (advice) throwDefinitionError(where, `unknown rule ${name}. ${advice}`);
  const hint =
    name === 'description'
      ? ' A description is an option: .param(name, spec, { description }).'
      : PARAM_OPTIONS.includes(name)
        ? ` It is an option: .param(name, spec, { ${name} }).`
        : didYouMean(nearMiss(name, [...FLAGS, ...NESTED, ...CONSTRAINTS.keys()]));
  throwDefinitionError(where, `unknown rule ${name}.${hint}`);
}

function checkRulesSuitType(where: string, rules: Rules): void {
  const type = typeOfRules(rules);
  for (const [name, argument] of Object.entries(rules)) {
    const suited = name === 'values' ? ['array'] : name === 'keys' ? ['hash'] : undefined;
    const types = suited ?? CONSTRAINTS.get(name)?.types;
    if (argument === undefined || !type || !types) continue;
    if (!types.includes(type)) {
      throwDefinitionError(where, `rule ${name} applies to ${types.join(' or ')}, not to ${type}.`);
    }
    if (type !== 'date' && isDate([argument].flat()[0])) {
      throwDefinitionError(where, `rule ${name} has a date as its bound, so add the rule date.`);
    }
  }
  if (type && rules.one_of?.some((choice) => !TYPE_TESTS[type](choice))) {
    throwDefinitionError(where, `rule one_of lists a choice that is not of type ${type}.`);
  }
}
