/** What each rule asks for, in plain English. `%` stands for its requirement. */
import { showRequirement } from './rule-names.js';

const MESSAGES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    required: 'is required',
    forbidden: 'must not be given',
    unknown: 'is not known',
    is_true: 'must be true',
    string: 'must be a string',
    number: 'must be a number',
    integer: 'must be an integer',
    safe_integer: 'must be a safe integer',
    finite: 'must be a finite number',
    bigint: 'must be a bigint',
    boolean: 'must be true or false',
    date: 'must be a date',
    array: 'must be an array',
    hash: 'must be a hash',
    null: 'must be null',
    undefined: 'must be undefined',
    void: 'must be undefined',
    non_nullable: 'must not be null',
    literal: 'must be %',
    value: 'must be %',
    not_value: 'must not be %',
    not_values: 'must not be one of %',
    one_of: 'must be one of %',
    min_length: 'must have at least % {unit}',
    max_length: 'must have at most % {unit}',
    exact_length: 'must have exactly % {unit}',
    length_between: 'must have %..% {unit}',
    non_empty: 'must not be empty',
    empty: 'must be empty',
    min_value: 'must be at least %',
    max_value: 'must be at most %',
    gt_value: 'must be more than %',
    lt_value: 'must be less than %',
    value_between: 'must be from %..%',
    multiple_of: 'must be a multiple of %',
    matches: 'must match %',
    starts_with: 'must start with %',
    ends_with: 'must end with %',
    includes: 'must include %',
    excludes: 'must not include %',
    email: 'must be an email address',
    url: 'must be a URL',
    uuid: 'must be a UUID',
    iso_date: 'must be an ISO date',
    iso_timestamp: 'must be an ISO timestamp',
    min_alpha: 'must have at least % {letter}',
    max_alpha: 'must have at most % {letter}',
    min_digits: 'must have at least % {digit}',
    max_digits: 'must have at most % {digit}',
    min_signs: 'must have at least % {sign}',
    max_signs: 'must have at most % {sign}',
    max_consec: 'must have no rising run (like abcd) of more than % {character}',
    max_reps: 'must have no repeat of more than % {character}',
    max_depth: 'must not be cyclic or nested more than % levels deep',
    exclusive: 'give at most one of %',
    together: 'give all or none of %',
    at_least_one: 'give at least one of %',
    validate: 'must pass a custom check',
  }),
);

/** What the size rules count in a value of this type. */
export function unitOf(type: unknown): string {
  return type === 'string' ? 'character' : type === 'array' ? 'element' : 'key';
}

function generalMessage(rule: string, shown: string | undefined): string {
  const [, bound, counted] = /^(min|max)_(\w+)$/.exec(rule) ?? [];
  const limit = bound === 'min' ? 'at least' : 'at most';
  if (counted === 'size') return `must have a size of ${limit} ${shown}`;
  if (counted) return `must have ${limit} ${shown} ${counted.replaceAll('_', ' ')}`;
  const name = rule.replaceAll('_', ' ');
  return shown === undefined ? `must be a valid ${name}` : `must satisfy ${name} ${shown}`;
}

export function ruleMessage(rule: string, requirement: unknown, unit: string): string {
  const shown = showRequirement(rule, requirement);
  const template = MESSAGES.get(rule);
  if (template === undefined) return generalMessage(rule, shown);
  return template.replace(/%\.\.%|%|\{(\w+)\}/g, (mark, noun: string | undefined) => {
    if (noun) return `${noun === 'unit' ? unit : noun}${requirement === 1 ? '' : 's'}`;
    return mark === '%' ? (shown ?? 'null') : (shown ?? '').replace(', ', ' to ');
  });
}
