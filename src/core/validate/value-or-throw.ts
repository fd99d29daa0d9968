/** Returns the value of a dataset, or throws the error for its issues. */

import { BadRequest } from '../errors/errors.js';
import { BadResult } from '../errors/faults.js';
import { withoutStack } from '../errors/without-stack.js';
import type { Dataset } from '../specs/node.js';
import { summarize, toFindings } from './findings.js';

/** The error has a stack trace, unless the caller `isRemote`. */
export function paramsOrThrow(dataset: Dataset, isRemote = false): unknown {
  if (!dataset.issues) return dataset.value;
  const findings = toFindings(dataset.issues);
  const create = (): Error => new BadRequest('Parameters failed validation', findings);
  throw isRemote ? withoutStack(create) : create();
}

/** `subject` reads like `The result of math.add`. */
export function resultOrThrow(dataset: Dataset, subject: string): unknown {
  if (!dataset.issues) return dataset.value;
  const findings = toFindings(dataset.issues);
  throw new BadResult(
    `${subject} failed validation: ${summarize(findings.issues, 'it')}`,
    findings,
  );
}
