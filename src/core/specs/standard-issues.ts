/** Turns the issues of a Standard Schema into valibot's: the author's message stays, the value goes. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { MAX_ISSUES } from '../values/limits.js';
import { isDate, isObject, isSetOrMap, propertyOf } from '../values/type-guards.js';
import { reachable, type Secrecy } from './libraries/structure.js';
import { addIssue, type Dataset, type PathItem } from './node.js';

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

function partsOf(value: unknown): unknown[] {
  if (isSetOrMap(value)) return [...value];
  return isObject(value) ? Object.values(value) : [];
}

/** The ways in which a message may spell each scalar inside a value, in lower case. */
function spellingsOf(value: unknown): string[] {
  const scalars: unknown[] = [];
  const objectsIn = (holder: unknown): unknown[] =>
    partsOf(holder).filter((part) => {
      if (isObject(part) && !isDate(part)) return true;
      if (part != null) scalars.push(part);
      return false;
    });
  reachable<unknown>([[value]], objectsIn);
  const texts = scalars.flatMap((scalar) => {
    const text = String(scalar).trim();
    return [text, isDate(scalar) ? String(scalar.toJSON()) : JSON.stringify(text).slice(1, -1)];
  });
  return [...new Set(texts)].filter(Boolean).map((text) => text.toLowerCase());
}

/** A short text counts only as a word of its own, or `a` would be found in every message. */
function mentions(message: string, text: string): boolean {
  if (text.length > 3) return message.includes(text);
  for (let at = message.indexOf(text); at >= 0; at = message.indexOf(text, at + 1)) {
    if (!/[a-z]/.test(message.charAt(at - 1) + message.charAt(at + text.length))) return true;
  }
  return false;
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
  const secrets = secrecy === 'none' ? [] : spellingsOf(dataset.value);

  /** Returns undefined if the message may show the value. */
  function safeMessage(issue: StandardIssue, input: unknown): string | undefined {
    if (secrecy === 'converted' && (issue.code === 'custom' || !isStockMessage(issue)))
      return undefined;
    const text = QUOTATIONS.reduce((rest, pair) => rest.replace(...pair), issue.message);
    if (typeof input === 'string' && input.length > 3 && text.includes(input)) return undefined;
    const lowerCase = text.toLowerCase();
    return secrets.some((secret) => mentions(lowerCase, secret)) ? undefined : text;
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
