/** Adapts a Standard Schema (Zod, ArkType and others) to a valibot node. */
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { DefinitionError } from '../errors/errors.js';
import { propertyOf } from '../errors/thrown.js';
import { MAX_DEPTH, MAX_ISSUES } from './limits.js';
import { isNestedBeyond } from './nesting.js';
import { addIssue, type Dataset, type Node, type PathItem } from './node.js';
import type { Schema } from './spec.types.js';

/** These fields are not in the standard, but the common libraries have them. */
interface StandardIssue extends StandardSchemaV1.Issue {
  readonly code?: unknown;
  readonly expected?: unknown;
  readonly keys?: unknown;
}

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

function addStandardIssue(dataset: Dataset, issue: StandardIssue): void {
  let input = dataset.value;
  const path = Array.from(issue.path ?? [], (segment): PathItem => {
    const key = typeof segment === 'object' ? segment.key : segment;
    input = propertyOf(input, key);
    return { key, value: input };
  });
  const kind = 'validation';
  if (input === undefined) {
    addIssue(dataset, { kind: 'schema', type: 'required', input, path });
  } else if (Array.isArray(issue.keys)) {
    for (const key of issue.keys.slice(0, MAX_ISSUES + 1)) {
      addIssue(dataset, { kind, type: 'unknown', path: [...path, { key }] });
    }
  } else {
    const named = issue.code === 'invalid_type' ? issue.expected : issue.code;
    const type = typeof named === 'string' && /^\w+$/.test(named) ? named : 'validate';
    // Some libraries quote the value, which may be a secret.
    const text = issue.message.replace(/ \(was .*\)$/s, '');
    const quotes = typeof input === 'string' && input.length > 3 && text.includes(input);
    addIssue(dataset, { kind, type, input, path, message: quotes ? 'is not valid' : text });
  }
}

function resultToDataset(dataset: Dataset, result: Result): Dataset {
  if (!result.issues) return { typed: true, value: result.value };
  for (const issue of Array.from(result.issues).slice(0, MAX_ISSUES + 1))
    addStandardIssue(dataset, issue);
  dataset.typed = false;
  return dataset;
}

/** A Standard Schema does not declare whether it is async, so the caller says if it may be. */
export function standardSchemaNode(spec: Schema, async: boolean): Node {
  const standard = spec['~standard'] as Standard;
  return {
    kind: 'schema',
    // With a default, an object runs this for an omitted key too, and the schema decides.
    type: 'optional',
    default: (): undefined => undefined,
    async,
    standard,
    '~run'(dataset: Dataset): Dataset {
      let result: ReturnType<Standard['validate']>;
      try {
        result = standard.validate(dataset.value);
      } catch (error) {
        result = overflowToIssue(error);
      }
      if (!(result instanceof Promise)) return resultToDataset(dataset, result);
      if (async)
        return result
          .catch(overflowToIssue)
          .then((found) => resultToDataset(dataset, found)) as never;
      result.catch(() => {});
      // After any exception, a stack overflow included, Zod retries asynchronously.
      if (isNestedBeyond(dataset.value, MAX_DEPTH)) return resultToDataset(dataset, TOO_DEEP);
      throw new DefinitionError(
        `A ${standard.vendor} schema answered with a promise. Make the callback async, and give the schema as a whole parameter or result.`,
      );
    },
  };
}

export function isStackOverflow(error: unknown): error is RangeError {
  return error instanceof RangeError && /call stack/.test(error.message);
}

function overflowToIssue(error: unknown): Result {
  if (!isStackOverflow(error)) throw error;
  return TOO_DEEP;
}
