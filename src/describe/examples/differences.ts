import type { Json } from '../../manifest/manifest.types.js';
import { literalOf } from './source.js';

const SHOWN_LENGTH = 200;

function shorten(value: Json | undefined): string {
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
      return [`${path}: expected ${shorten(expected)}, got ${shorten(actual)}`];
    return [
      `${path}, from character ${start}: expected ${shorten(String(expected).slice(start))}, got ${shorten(String(actual).slice(start))}`,
    ];
  }
  const expectedParts = new Map<string, Json>(Object.entries(expected));
  const actualParts = new Map<string, Json>(Object.entries(actual));
  const keys = new Set([...expectedParts.keys(), ...actualParts.keys()]);
  return [...keys].flatMap((key) =>
    differences(
      Array.isArray(expected) ? `${path}[${key}]` : `${path}.${key}`,
      expectedParts.get(key),
      actualParts.get(key),
    ),
  );
}
