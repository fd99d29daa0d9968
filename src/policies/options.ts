/** Checks the options of a policy when it is declared. */
import { DefinitionError } from '../index.js';

/** What an option must be, in words, and the test for that. */
export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

export const FUNCTION: Rule = ['a function of the call', (value) => typeof value === 'function'];
export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];

/** Stores keep counts in 32-bit columns. */
export const COUNT: Rule = [
  'a whole number from 1 to 2147483647',
  (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) < 2 ** 31,
];

export const optional = ([expected, test]: Rule): Rule => [
  expected,
  (value) => value === undefined || test(value),
];

/** Whether a value is an object whose members have these types. */
export function hasMembers(value: unknown, types: Record<string, string>): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(types).every(([name, type]) => typeof Reflect.get(value, name) === type);
}

export function checkOptions(owner: string, options: object, rules: Record<string, Rule>): void {
  const names = Object.keys(rules).join(', ');
  if (!hasMembers(options, {}))
    throw new DefinitionError(`${owner}: give it an object of options (${names}).`);
  for (const name of Object.keys(options))
    if (!Object.hasOwn(rules, name))
      throw new DefinitionError(`${owner}: ${name} is not an option. It has ${names}.`);
  for (const [name, [expected, test]] of Object.entries(rules))
    if (!test(Reflect.get(options, name)))
      throw new DefinitionError(`${owner}: ${name} must be ${expected}.`);
}
