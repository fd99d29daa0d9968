/** Lets a schema of another library (Zod, ArkType) stand where a valibot schema does. */

import { DefinitionError } from '../errors/errors.js';
import { MAX_DEPTH, MAX_ISSUES } from './limits.js';
import { isNestedBeyond } from './nesting.js';
import { addIssue, type Dataset, type Node, type PathItem } from './node.js';
import type { Schema } from './spec.types.js';

interface ForeignIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  /** These three are not in the standard, but the common libraries have them. */
  readonly code?: unknown;
  readonly expected?: unknown;
  readonly keys?: unknown;
}

type Verdict = { readonly value?: unknown; readonly issues?: readonly ForeignIssue[] };

type ToJsonSchema = (options: { target: string; libraryOptions?: object }) => object;

/** The part of https://standardschema.dev that is used here. */
export interface Standard {
  readonly vendor: string;
  validate(value: unknown): Verdict | Promise<Verdict>;
  readonly jsonSchema?: { readonly input: ToJsonSchema; readonly output: ToJsonSchema };
}

export function isStandard(spec: unknown): spec is Schema {
  return typeof Object(spec)['~standard']?.validate === 'function';
}

const TOO_DEEP: Verdict = {
  issues: [{ code: 'max_depth', message: 'must not be cyclic or nested so deeply' }],
};

function addStandardIssue(dataset: Dataset, issue: ForeignIssue): void {
  let input = dataset.value;
  const path = Array.from(issue.path ?? [], (segment): PathItem => {
    const key = typeof segment === 'object' ? segment.key : segment;
    input = Object(input)[key];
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

function resultToDataset(dataset: Dataset, { value, issues }: Verdict): Dataset {
  if (!issues) return { typed: true, value };
  for (const issue of Array.from(issues).slice(0, MAX_ISSUES + 1)) addStandardIssue(dataset, issue);
  dataset.typed = false;
  return dataset;
}

/** A foreign schema shows that it is async only when it runs, so the caller says if it may be. */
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
      let verdict: ReturnType<Standard['validate']>;
      try {
        verdict = standard.validate(dataset.value);
      } catch (error) {
        verdict = overflowToIssue(error);
      }
      if (!(verdict instanceof Promise)) return resultToDataset(dataset, verdict);
      if (async)
        return verdict
          .catch(overflowToIssue)
          .then((found) => resultToDataset(dataset, found)) as never;
      verdict.catch(() => {});
      // Zod answers any exception, a stack overflow too, by trying again asynchronously.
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

function overflowToIssue(error: unknown): Verdict {
  if (!isStackOverflow(error)) throw error;
  return TOO_DEEP;
}
