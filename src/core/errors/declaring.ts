import { DefinitionError } from './faults.js';
import { didYouMean, nearMiss } from './near-miss.js';

/** Reports a mistake in a declaration. `where` reads like `Parameter one of method add`. */
export function throwDefinitionError(where: string, problem: string): never {
  throw new DefinitionError(`${where}: ${problem}`);
}

/** Throws unless `given` is an object with only known keys, so that a typo is not ignored. */
export function checkKeys(
  where: string,
  noun: string,
  given: unknown,
  known: readonly string[],
): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throwDefinitionError(where, `expected an object of ${noun}s (${known.join(', ')}).`);
  }
  for (const key in given) {
    if (!known.includes(key)) {
      throwDefinitionError(where, `unknown ${noun} ${key}.${didYouMean(nearMiss(key, known))}`);
    }
  }
}

/** Throws unless the value has this `typeof`. */
export function checkType(
  where: string,
  what: string,
  value: unknown,
  type: 'string' | 'function' | 'boolean',
): void {
  if (typeof value !== type) throwDefinitionError(where, `${what} must be a ${type}.`);
}
