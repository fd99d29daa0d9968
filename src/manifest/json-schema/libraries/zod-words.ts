/** The checks of Zod 3 and Zod 4, in the words of rules. A check that is not known here counts as custom. */
import type { Zod3Check } from '../../../core/specs/libraries/zod3.js';
import type { Zod4Definition } from '../../../core/specs/libraries/zod4.js';
import type { StatedCheck } from '../../manifest.types.js';
import { customCheck, stated } from '../stated-checks.js';

/** The rule of each string format that Zod calls by another name. */
const FORMAT_RULES: ReadonlyMap<string, string> = new Map([
  ['guid', 'uuid'],
  ['date', 'iso_date'],
  ['datetime', 'iso_timestamp'],
]);

const formatCheck = (format: string): StatedCheck => stated(FORMAT_RULES.get(format) ?? format);

/**
 * Zod 4 keeps even a fixed message as a function: without parameters, or since 4.7 with three unused
 * ones. A function that takes the issue has no single text.
 */
export function fixedMessage(error: unknown): string | undefined {
  try {
    const message: unknown =
      typeof error === 'function' && [0, 3].includes(error.length) && error();
    return typeof message === 'string' ? message : undefined;
  } catch {
    return undefined;
  }
}

/** What `startsWith`, `endsWith` or `includes` looks for. */
export const affixOf = (def: Zod4Definition): unknown => def.prefix ?? def.suffix ?? def.includes;

export function zod4Words(def: Zod4Definition, type: unknown): StatedCheck {
  const { check = '', format = '', value, inclusive } = def;
  switch (check) {
    case 'greater_than':
      return stated(inclusive ? 'min_value' : 'gt_value', value);
    case 'less_than':
      return stated(inclusive ? 'max_value' : 'lt_value', value);
    case 'multiple_of':
      return stated(check, value);
    case 'min_length':
    case 'max_length':
    case 'min_size':
    case 'max_size':
      return stated(check, def.minimum ?? def.maximum, type);
    case 'length_equals':
      return stated('exact_length', def.length, type);
    case 'size_equals':
      return stated('size', def.size);
    case 'mime_type':
      return stated(check, def.mime);
    case 'number_format':
    case 'bigint_format':
      return stated(format === 'safeint' ? 'integer' : format);
    case 'string_format':
      if (format === 'regex') return stated('matches', def.pattern);
      return affixOf(def) === undefined ? formatCheck(format) : stated(format, affixOf(def));
    default:
      return customCheck(fixedMessage(def.error));
  }
}

export function zod3Words(check: Zod3Check, type: unknown): StatedCheck {
  const { kind, value, inclusive = true } = check;
  switch (kind) {
    case 'min':
    case 'max': {
      if (type === 'string') return stated(`${kind}_length`, value, type);
      const bound = inclusive ? kind : kind === 'min' ? 'gt' : 'lt';
      return stated(`${bound}_value`, type === 'date' ? new Date(Number(value)) : value);
    }
    case 'length':
      return stated('exact_length', value, type);
    case 'regex':
      return stated('matches', check.regex);
    case 'multipleOf':
    case 'startsWith':
    case 'endsWith':
    case 'includes':
      return stated(kind.replace(/[A-Z]/, '_$&').toLowerCase(), value);
    default:
      return formatCheck(kind === 'ip' ? `ip${check.version ?? ''}` : kind);
  }
}
