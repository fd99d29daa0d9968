/**
 * Zod's `~standard.validate` runs synchronously, and starts again asynchronously after a promise or an
 * exception. An author's function would run twice, and nobody would handle its first promise. So a
 * schema that has such a function is parsed once, in the mode that its method has.
 */

import type { StandardSchemaV1 } from '@standard-schema/spec';
import { DefinitionError } from '../../errors/faults.js';
import { isError } from '../../values/type-guards.js';
import { vendorOf } from '../misplaced.js';
import { structureOf } from './structure.js';

type Result = StandardSchemaV1.Result<unknown>;
export type Validate = (value: unknown) => Result | PromiseLike<Result>;

type Parsed =
  | { readonly success: true; readonly data: unknown }
  | { readonly success: false; readonly error: StandardSchemaV1.FailureResult };

type Parse = (value: unknown, options?: { jitless: boolean }) => Parsed;

interface Parser {
  safeParse?: Parse;
  safeParseAsync?(value: unknown): Promise<Parsed>;
}

/** How Zod 3 and 4 word their errors about a promise in a synchronous parse. */
const MET_PROMISE =
  /encountered (promise )?during synchronous parse|^Synchronous parse encountered/i;

export const unexpectedPromise = (vendor: string): DefinitionError =>
  new DefinitionError(
    `A ${vendor} schema answered with a promise. Make the callback async, and give the schema as a whole parameter or result.`,
  );

const toResult = (parsed: Parsed): Result =>
  parsed.success ? { value: parsed.data } : { issues: parsed.error.issues };

function parseNow(parse: Parse, value: unknown, options?: { jitless: boolean }): Result {
  try {
    return toResult(parse(value, options));
  } catch (error) {
    const message = isError(error) ? error.message : '';
    if (MET_PROMISE.test(message)) throw unexpectedPromise('zod');
    // Zod 4's compiled objects trip over a promise without naming it. Its plain ones name it.
    if (!options && error instanceof TypeError && message.includes('length'))
      parseNow(parse, value, { jitless: true });
    throw error;
  }
}

/** Returns undefined where the standard interface serves as well. */
export function zodValidator(spec: object, async: boolean): Validate | undefined {
  const structure = vendorOf(spec) === 'zod' ? structureOf(spec) : undefined;
  if (!structure) return undefined;
  const { library, parts } = structure;
  const other = parts.find((part) => vendorOf(part) && !library.rootOf(part));
  if (other && vendorOf(other) !== 'zod') {
    throw new DefinitionError(
      `A schema of ${vendorOf(other)} cannot stand inside one of Zod. Write the whole spec with one library, or join the two with the rules { keys: … } or { values: … }.`,
    );
  }
  const { safeParse, safeParseAsync } = spec as Parser;
  if (other || !safeParse || !safeParseAsync) return undefined;
  if (!parts.some((part) => library.rootOf(part) && library.hasFunction?.(part))) return undefined;
  if (async) return (value) => safeParseAsync.call(spec, value).then(toResult);
  return (value) => parseNow(safeParse.bind(spec), value);
}
