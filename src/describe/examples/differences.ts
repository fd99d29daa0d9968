import type { Json } from '../../manifest/manifest.types.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { literalOf } from './source.js';

const SHOWN_LENGTH = 200;

function shown(value: Json | undefined): string {
  const text = value === undefined ? 'nothing' : literalOf(value);
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

/** A line for each place where two values differ, such as `result.total: expected 5, got 6`. */
export function differences(
  path: string,
  expected: Json | undefined,
  actual: Json | undefined,
): string[] {
  if (expected === actual) return [];
  const areAlike =
    expected &&
    actual &&
    typeof expected === 'object' &&
    typeof actual === 'object' &&
    Array.isArray(expected) === Array.isArray(actual);
  if (!areAlike) {
    // Two long texts may differ only after the part that is shown.
    const start =
      typeof expected === 'string' && typeof actual === 'string'
        ? [...expected, ''].findIndex((_, index) => expected[index] !== actual[index])
        : 0;
    if (start < SHOWN_LENGTH / 2)
      return [`${path}: expected ${shown(expected)}, got ${shown(actual)}`];
    return [
      `${path}, from character ${start}: expected ${shown(String(expected).slice(start))}, got ${shown(String(actual).slice(start))}`,
    ];
  }
  const keys = new Set([...Object.keys(expected), ...Object.keys(actual)]);
  return [...keys].flatMap((key) =>
    differences(
      Array.isArray(expected) ? `${path}[${key}]` : `${path}.${key}`,
      ownValue(Object(expected), key),
      ownValue(Object(actual), key),
    ),
  );
}
