import { DefinitionError } from './errors.js';
import { didYouMean, nearMiss } from './near-miss.js';

/** Refuses a declaration. `where` reads like `Parameter one of method add`. */
export function refuse(where: string, problem: string): never {
  throw new DefinitionError(`${where}: ${problem}`);
}

/** Refuses what is not an object, and keys that would otherwise be ignored in silence. */
export function checkKeys(
  where: string,
  noun: string,
  given: unknown,
  known: readonly string[],
): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    refuse(where, `expected an object of ${noun}s (${known.join(', ')}).`);
  }
  for (const key in given) {
    if (!known.includes(key)) {
      refuse(where, `unknown ${noun} ${key}.${didYouMean(nearMiss(key, known))}`);
    }
  }
}

/** Refuses a value of the wrong JavaScript type. */
export function checkType(
  where: string,
  what: string,
  value: unknown,
  type: 'string' | 'function' | 'boolean',
): void {
  if (typeof value !== type) refuse(where, `${what} must be a ${type}.`);
}
