/** Writes the parameters of a call. */

import { BadRequest } from '../../core/errors/errors.js';
import { unclaimed } from '../../core/errors/origin.js';
import type { AnyRejects, Rejects } from '../../core/errors/rejects.types.js';
import { isBlob, isDate, propertyOf } from '../../core/values/type-guards.js';
import { FILE_PART, UPLOAD_PART } from '../../endpoint/wire-format.js';
import { stringify } from '../../manifest/values/encode.js';
import { findUnwritable, type Leaf } from '../../manifest/values/json-form.js';

/** Rules take `null` for a missing value, so the call would go through without it. */
export function unwritableError([path, value]: Leaf): BadRequest {
  const type = isDate(value) ? 'date' : 'number';
  const rule = `${type}(1)`;
  const rejects = path.reduceRight<AnyRejects>(
    (inner, key) => ({ [key]: inner }),
    [rule],
  ) as Rejects; // a path starts with a key
  return unclaimed(
    new BadRequest('Parameters failed validation', {
      rejects,
      issues: [{ path, rule, message: `must be a ${type}` }],
    }),
  );
}

/** JSON would write a form as `{}`, and the method would run without its parameters. */
export function refuseForm(params: unknown): void {
  const tag = propertyOf(params, Symbol.toStringTag);
  if (tag === 'FormData' || tag === 'URLSearchParams')
    throw unclaimed(
      new BadRequest(
        `The parameters must be an object, not a ${tag}. Use Object.fromEntries, or post the form to a route.`,
      ),
    );
}

/** JSON, or a multipart form if there are files among them. */
export function bodyOf(params: unknown): string | FormData {
  refuseForm(params);
  const json = stringify(params); // first, since it names a cycle
  const files = findUnwritable(params);
  if (files.length === 0) return json;
  const form = new FormData();
  form.append(UPLOAD_PART, `{"params":${json},"paths":${stringify(files.map(([path]) => path))}}`);
  for (const leaf of files) {
    if (!isBlob(leaf[1])) throw unwritableError(leaf);
    form.append(FILE_PART, leaf[1]);
  }
  return form;
}
