/** Options that may be found in a call's context, since `setup` runs after a policy is declared. */
import { DefinitionError, type GuardCall } from '../index.js';
import type { Rule } from './options.js';

/** A value, or a function that finds it in the context of each call. */
export type FromContext<TValue, TContext> =
  TValue | ((context: GuardCall<TContext>['context']) => TValue);

export const orFromContext = ([expected, test]: Rule): Rule => [
  `${expected}, or a function of the context that gives one`,
  (value) => typeof value === 'function' || test(value),
];

/** The value of an option for one call. What a function gives is held to the option's rule. */
export function valueFor<TValue, TContext>(
  call: Pick<GuardCall<TContext>, 'context' | 'method'>,
  given: FromContext<TValue, TContext>,
  option: string,
  [expected, test]: Rule,
): TValue {
  if (typeof given !== 'function') return given;
  const value = Reflect.apply(given, undefined, [call.context]);
  if (test(value)) return value;
  throw new DefinitionError(`Method ${call.method}: ${option} must give ${expected}.`);
}
