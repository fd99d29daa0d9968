/** Returns the value of a dataset, or throws the error for its issues. */

import { BadRequest } from '../errors/errors.js';
import { BadResult } from '../errors/faults.js';
import type { Dataset, NodeIssue } from '../specs/node.js';
import { summarize, toFindings } from './findings.js';

export function paramsOrThrow(dataset: Dataset): unknown {
  if (!dataset.issues) return dataset.value;
  throw new BadRequest('Parameters failed validation', toFindings(dataset.issues));
}

/** `subject` reads like `The result of math.add`. */
export function badResult(issues: readonly NodeIssue[], subject: string): BadResult {
  const findings = toFindings(issues);
  return new BadResult(
    `${subject} failed validation: ${summarize(findings.issues, 'it')}`,
    findings,
  );
}

export function resultOrThrow(dataset: Dataset, subject: string): unknown {
  if (dataset.issues) throw badResult(dataset.issues, subject);
  return dataset.value;
}
