/** Turns the issues of a Standard Schema into valibot's: the author's message stays, the value goes. */

import type { StandardSchemaV1 } from '@standard-schema/spec';
import { MAX_ISSUES } from '../values/limits.js';
import { isObject, isSetOrMap, propertyOf } from '../values/type-guards.js';
import type { Secrecy } from './libraries/structure.js';
import { addIssue, type Dataset, type PathItem } from './node.js';
import { quotesFrom } from './quoting.js';

/** These fields are not in the standard, but the common libraries have them. */
export interface StandardIssue extends StandardSchemaV1.Issue {
  readonly code?: unknown;
  readonly expected?: unknown;
  readonly keys?: unknown;
}

/** How ArkType, Effect and Zod 3 quote a value, and what is left without it. */
const QUOTATIONS: readonly [RegExp, string][] = [
  [/ \(was .*\)$/s, ''],
  [/^(Expected .*?), (actual|got) .*$/s, '$1'],
  [/^(Invalid enum value\. .*?), received '.*$/s, '$1'],
  [/^Unable to decode .* into /s, 'Unable to decode it into '],
];

/** How the libraries' own English messages begin. */
const STOCK_MESSAGE =
  /^(Invalid (input|option|string|(enum|literal|discriminator) value)\b|Too (small|big): |Expected |Required$|is missing$|Missing key$|(String|Number|Array) must )/;

function isStockMessage({ message, code, expected }: StandardIssue): boolean {
  const isArkType = code !== 'predicate' && message.includes(`must be ${expected}`);
  return isArkType || STOCK_MESSAGE.test(message);
}

/** The value at a path. `isAbsent` is false where the path leads into a value that a transformation made. */
function follow(
  value: unknown,
  segments: StandardIssue['path'],
): { path: PathItem[]; input: unknown; isAbsent: boolean } {
  let input = value;
  let isReached = true;
  const path = Array.from(segments ?? [], (segment): PathItem => {
    const key = typeof segment === 'object' ? segment.key : segment;
    isReached = isObject(input) && !isSetOrMap(input);
    input = propertyOf(input, key);
    return { key, value: input };
  });
  return { path, input, isAbsent: isReached && input === undefined };
}

function ruleOf({ code, expected }: StandardIssue): string {
  const named = code === 'invalid_type' ? expected : code;
  return typeof named === 'string' && /^\w+$/.test(named) ? named : 'validate';
}

export function addStandardIssues(
  dataset: Dataset,
  issues: readonly StandardIssue[],
  secrecy: Secrecy,
): void {
  const kind = 'validation';
  const quotesSecret = quotesFrom(secrecy === 'none' ? undefined : dataset.value);

  /** Returns undefined if the message may show the value. */
  function safeMessage(issue: StandardIssue, input: unknown): string | undefined {
    if (secrecy === 'converted' && (issue.code === 'custom' || !isStockMessage(issue)))
      return undefined;
    const text = QUOTATIONS.reduce((rest, pair) => rest.replace(...pair), issue.message);
    if (typeof input === 'string' && input.length > 3 && text.includes(input)) return undefined;
    return quotesSecret(text) ? undefined : text;
  }

  for (const issue of issues) {
    const { path, input, isAbsent } = follow(dataset.value, issue.path);
    if (isAbsent) {
      const message = isStockMessage(issue) ? undefined : safeMessage(issue, input);
      addIssue(dataset, { kind: 'schema', type: 'required', input, path, message: message ?? '' });
    } else if (Array.isArray(issue.keys)) {
      const isStock = issue.message.startsWith('Unrecognized key');
      const message = (isStock ? undefined : safeMessage(issue, input)) ?? '';
      for (const key of issue.keys.slice(0, MAX_ISSUES + 1)) {
        addIssue(dataset, { kind, type: 'unknown', path: [...path, { key }], message });
      }
    } else {
      const message = safeMessage(issue, input) ?? 'is not valid';
      addIssue(dataset, { kind, type: ruleOf(issue), input, path, message });
    }
  }
}
