/** Adapts a Standard Schema (Zod, ArkType and others) to a valibot node. */

import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { DefinitionError } from '../errors/faults.js';
import { MAX_DEPTH, MAX_ISSUES } from '../values/limits.js';
import { isNestedBeyond } from '../values/nesting.js';
import { isError, isObject, isThenable, propertyOf } from '../values/type-guards.js';
import { hasUnawaitedCheck, type Secrecy, secrecyOf } from './libraries/structure.js';
import { unexpectedPromise, type Validate, zodValidator } from './libraries/zod-parse.js';
import { twinOf, warnOfLaterZod } from './libraries/zod4-twin.js';
import { type Dataset, type Node, pipeOf } from './node.js';
import type { Schema } from './spec.types.js';
import { addStandardIssues, type StandardIssue } from './standard-issues.js';

type Result = StandardSchemaV1.Result<unknown>;

/** The `~standard` property of a Standard Schema, which may also offer Standard JSON Schema. */
export interface Standard extends StandardSchemaV1.Props {
  readonly jsonSchema?: StandardJSONSchemaV1.Converter;
}

export function isStandard(spec: unknown): spec is Schema {
  return typeof propertyOf(propertyOf(spec, '~standard'), 'validate') === 'function';
}

const TOO_DEEP: { readonly issues: readonly StandardIssue[] } = {
  issues: [{ code: 'max_depth', message: 'must not be cyclic or nested so deeply' }],
};

/** Stands for the value of an omitted key, until `keepOmittedKeysOut` removes it. */
export const OMITTED = Symbol('omitted');

export const OMITTED_KEYS = 'omitted_keys';

/** Made at the first call, since a lazy schema may refer to one that is declared later. */
function validatorOf(spec: Schema, async: boolean): Validate {
  if (hasUnawaitedCheck(spec)) {
    throw new DefinitionError(
      'ArkType does not await an async narrow, so every value would pass it. Make the check synchronous, or move it into the callback.',
    );
  }
  warnOfLaterZod(spec);
  const standard = spec['~standard'] as Standard;
  return zodValidator(spec, async) ?? ((value) => standard.validate(value));
}

/** A Standard Schema does not declare whether it is async, so the caller says if it may be. */
export function standardSchemaNode(spec: Schema, mayAwait: boolean, isSecret = false): Node {
  const standard = spec['~standard'] as Standard;
  const twin = twinOf(spec);
  const async = mayAwait && !twin;
  let secrecy: Secrecy | undefined;
  let validate: Validate | undefined;

  function toDataset(result: Result, value: unknown, isOmitted: boolean): Dataset {
    if (!isObject(result) || !(result.issues || 'value' in result)) {
      throw new DefinitionError(
        `A ${standard.vendor} schema answered with neither a value nor issues. Its validate function must return { value } or { issues }.`,
      );
    }
    if (!result.issues) {
      const staysOmitted = isOmitted && result.value === undefined;
      return { typed: true, value: staysOmitted ? OMITTED : result.value };
    }
    const dataset: Dataset = { typed: false, value };
    const issues = Array.from(result.issues).slice(0, MAX_ISSUES + 1);
    secrecy ??= secrecyOf(spec, isSecret);
    addStandardIssues(dataset, issues.length > 0 ? issues : [{ message: 'is not valid' }], secrecy);
    return dataset;
  }

  return {
    kind: 'schema',
    // With a default, an object runs this for an omitted key too, and the schema decides.
    type: 'optional',
    default: (): symbol => OMITTED,
    async,
    standard: spec,
    twin,
    '~run'(dataset: Dataset): Dataset {
      validate ??= validatorOf(spec, async);
      const isOmitted = dataset.value === OMITTED;
      const value = isOmitted ? undefined : dataset.value;
      let result: Result | PromiseLike<Result>;
      try {
        result = validate(value);
      } catch (error) {
        result = overflowToIssue(error);
      }
      if (!isThenable(result)) return toDataset(result, value, isOmitted);
      const pending = Promise.resolve(result);
      if (async)
        return pending
          .catch(overflowToIssue)
          .then((found) => toDataset(found, value, isOmitted)) as never;
      pending.catch(() => {});
      // After any exception, a stack overflow included, Zod retries asynchronously.
      if (isNestedBeyond(value, MAX_DEPTH)) return toDataset(TOO_DEEP, value, isOmitted);
      throw unexpectedPromise(standard.vendor);
    },
  };
}

/** valibot sets every key that has a default. This removes those that a Standard Schema left empty. */
export function keepOmittedKeysOut(object: Node): Node {
  const keys = Object.entries(object.entries ?? {}).flatMap(([key, entry]) =>
    entry.standard ? [key] : [],
  );
  if (keys.length === 0) return object;
  const action: Node = {
    // Unlike a transformation, a validation also runs after another key has failed.
    kind: 'validation',
    type: OMITTED_KEYS,
    requirement: keys,
    '~run'(dataset: Dataset): Dataset {
      const { value } = dataset;
      if (isObject(value)) for (const key of keys) if (value[key] === OMITTED) delete value[key];
      return dataset;
    },
  };
  return pipeOf([object, action]);
}

export function isStackOverflow(error: unknown): error is RangeError {
  return isError(error) && error.name === 'RangeError' && /call stack/.test(error.message);
}

function overflowToIssue(error: unknown): Result {
  if (!isStackOverflow(error)) throw error;
  return TOO_DEEP;
}
