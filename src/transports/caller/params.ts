/** Writes the parameters of a call as text, with their files. */

import { jsonReady, NOT_PLAIN } from '../../core/values/json-ready.js';
import { isBlob, propertyOf } from '../../core/values/type-guards.js';
import { toBase64 } from '../../manifest/values/base64.js';
import { stringify } from '../../manifest/values/encode.js';
import { findUnwritable, type Leaf } from '../../manifest/values/json-form.js';
import { refuseForm, unwritableError } from '../client/body.js';

async function entryOf(leaf: Leaf): Promise<object> {
  const [path, file] = leaf;
  if (!isBlob(file)) throw unwritableError(leaf);
  const base64 = toBase64(new Uint8Array(await file.arrayBuffer()));
  return { path, base64, type: file.type, name: propertyOf(file, 'name') };
}

export function writeParams(params: unknown): { json: string; files?: Promise<string> } {
  refuseForm(params);
  const ready = jsonReady(params);
  const isPlain = ready !== NOT_PLAIN;
  const json = (isPlain && JSON.stringify(ready)) || stringify(params);
  // Plain JSON loses only what it writes as null.
  const leaves = isPlain && !json.includes('null') ? [] : findUnwritable(params);
  if (leaves.length === 0) return { json };
  return { json, files: Promise.all(leaves.map(entryOf)).then(stringify) };
}
