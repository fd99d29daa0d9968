/** What each rule asks for, in plain English. `%` stands for its requirement. */
import { isRegExp } from '../values/type-guards.js';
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
    check_items: 'must pass a custom check',
    guard: 'must pass a custom check',
    raw_transform: 'must pass a custom check',
    every_item: 'must have only elements that pass a custom check',
    some_item: 'must have an element that passes a custom check',
    intersect: 'must fit all of its schemas at once',
    union: 'must fit one of its schemas',
    variant: 'must fit one of its schemas',
    instance: 'must be an instance of %',
    mime_type: 'must have one of the media types %',
    not_length: 'must not have exactly % {unit}',
    size: 'must have a size of exactly %',
    not_size: 'must not have a size of %',
    min_size: 'must have a size of at least %',
    max_size: 'must have a size of at most %',
    digits: 'must have only digits',
    emoji: 'must have only emoji',
    trimmed: 'must not start or end with white space',
    non_trimmed: 'must start or end with white space',
    parse_json: 'must be valid JSON',
    stringify_json: 'must be a value that JSON can hold',
    parse_boolean: 'must be a word for true or false',
    to_bigint: 'must be convertible to a bigint',
    to_date: 'must be convertible to a date',
    to_number: 'must be convertible to a number',
    to_string: 'must be convertible to a string',
    base64: 'must be base64',
    bic: 'must be a BIC',
    blob: 'must be a blob',
    credit_card: 'must be a credit card number',
    cuid2: 'must be a Cuid2',
    decimal: 'must be a decimal number',
    domain: 'must be a domain name',
    file: 'must be a file',
    function: 'must be a function',
    hex_color: 'must be a hex color, such as #ff8800',
    hexadecimal: 'must be hexadecimal',
    imei: 'must be an IMEI',
    ip: 'must be an IP address',
    ipv4: 'must be an IPv4 address',
    ipv6: 'must be an IPv6 address',
    isbn: 'must be an ISBN',
    iso_date_time: 'must be a date and time, such as 2024-03-14T09:30',
    iso_date_time_second: 'must be a date and time, such as 2024-03-14T09:30:00',
    iso_time: 'must be a time, such as 09:30',
    iso_time_second: 'must be a time, such as 09:30:00',
    iso_week: 'must be a week, such as 2024-W11',
    isrc: 'must be an ISRC',
    jws_compact: 'must be a compact JWS',
    ksuid: 'must be a KSUID',
    mac: 'must be a MAC address',
    mac48: 'must be a 48-bit MAC address',
    mac64: 'must be a 64-bit MAC address',
    map: 'must be a Map',
    nan: 'must be NaN',
    nanoid: 'must be a Nano ID',
    octal: 'must be octal',
    promise: 'must be a promise',
    rfc_email: 'must be an email address',
    set: 'must be a Set',
    slug: 'must be a slug, such as my-first-post',
    symbol: 'must be a symbol',
    ulid: 'must be a ULID',
  }),
);

/** What valibot's counting actions count, in the singular. Each has a `min_`, a `max_` and a `not_` form. */
const COUNTED: ReadonlyMap<string, string> = new Map([
  ['bytes', 'byte'],
  ['code_points', 'code point'],
  ['entries', 'key'],
  ['graphemes', 'character'],
  ['words', 'word'],
]);

const BOUNDS: Readonly<Record<string, string>> = {
  min: 'min_length',
  max: 'max_length',
  not: 'not_length',
};

/** What the size rules count in a value of this type. */
export function unitOf(type: unknown): string {
  return type === 'string' ? 'character' : type === 'array' ? 'element' : 'key';
}

/** A counting action reads like a length rule. What is left is an action of the author's own. */
function generalMessage(rule: string, requirement: unknown, shown: string | undefined): string {
  const [, bound = '', counted = rule] = /^(min|max|not)_(\w+)$/.exec(rule) ?? [];
  const unit = COUNTED.get(counted);
  if (unit) return ruleMessage(BOUNDS[bound] ?? 'exact_length', requirement, unit);
  const limit = bound === 'min' ? 'at least' : bound === 'max' && 'at most';
  if (limit) return `must have ${limit} ${shown} ${counted.replaceAll('_', ' ')}`;
  const name = rule.replaceAll('_', ' ');
  return shown === undefined ? `must be a valid ${name}` : `must satisfy ${name} ${shown}`;
}

export function ruleMessage(rule: string, requirement: unknown, unit: string): string {
  const shown = showRequirement(rule, requirement);
  // valibot's `hash` action shares its name with our word for an object.
  if (rule === 'hash' && isRegExp(requirement)) return 'must be a hash digest, in hexadecimal';
  const template = MESSAGES.get(rule);
  if (template === undefined) return generalMessage(rule, requirement, shown);
  return template.replace(/%\.\.%|%|\{(\w+)\}/g, (mark, noun: string | undefined) => {
    if (noun) return `${noun === 'unit' ? unit : noun}${requirement === 1 ? '' : 's'}`;
    return mark === '%' ? (shown ?? 'null') : (shown ?? '').replace(', ', ' to ');
  });
}
