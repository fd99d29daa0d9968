/** What a method's manifest says of its result. */
import { isUntyped } from './json-fields.js';
import type { JsonSchema } from './manifest.types.js';
import { alternativesOf, typeOf } from './schema-reading.js';

interface Result {
  readonly returns?: JsonSchema | undefined;
  readonly optionalResult?: true | undefined;
}

/** Whether the result, or an item of a stream, may be `undefined`. */
export function mayGiveNothing({ returns = {}, optionalResult }: Result): boolean {
  return (
    optionalResult ??
    alternativesOf(returns, returns).some((one) => typeOf(one) === 'undefined' || isUntyped(one))
  );
}
