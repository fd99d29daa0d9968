/** Returns the value of a dataset, or throws the error for its issues. */

import { BadRequest } from '../errors/errors.js';
import { BadResult } from '../errors/faults.js';
import { createRefusal } from '../errors/flood.js';
import type { Dataset } from '../specs/node.js';
import { summarize, toFindings } from './findings.js';

/** `owner` is the API or the function that is called. */
export function paramsOrThrow(dataset: Dataset, owner: object): unknown {
  if (!dataset.issues) return dataset.value;
  const findings = toFindings(dataset.issues);
  throw createRefusal(owner, () => new BadRequest('Parameters failed validation', findings));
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
