/** Encodes one result, or one item of a stream, as JSON. */

import { isObject } from '../../core/values/type-guards.js';
import { stringify } from '../../manifest/values/encode.js';
import { withBlobsRead } from '../../manifest/values/read-blobs.js';
import { ABSENT, toNative } from '../../manifest/values/to-native.js';
import type { Invocation } from '../endpoint.types.js';
import type { Problem } from '../wire-format.js';

/** Whether `JSON.stringify` alone writes it rightly, which is three times as fast as with a replacer. */
export function isPlainJson(value: unknown, depth: number): boolean {
  if (!isObject(value)) return typeof value !== 'bigint';
  if (depth === 0) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Date.prototype) return true;
  if (value.toJSON !== undefined) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!isPlainJson(item, depth - 1)) return false;
    return true;
  }
  if (prototype !== Object.prototype) return false;
  for (const key in value) {
    const part = value[key];
    if (typeof part === 'object' ? !isPlainJson(part, depth - 1) : typeof part === 'bigint')
      return false;
  }
  return true;
}

/** It is a promise only for a value that holds a `Blob`. */
export function jsonOf(value: unknown, isNative = false): string | Promise<string> {
  if (isNative)
    return withBlobsRead((base64Of) =>
      JSON.stringify(toNative(value, base64Of) ?? (value === undefined ? ABSENT : null)),
    );
  return (
    (isPlainJson(value, 32) && JSON.stringify(value)) ||
    withBlobsRead((base64Of) => stringify(value, undefined, base64Of))
  );
}

export function problemJson(problem: Problem): string {
  return isPlainJson(problem, 32) ? JSON.stringify(problem) : stringify(problem);
}

/** Encodes a result as plain or native JSON, whichever the caller asked for. */
export function jsonFor(
  value: unknown,
  invocation: Pick<Invocation, 'isNative' | 'checkJson'>,
): string | Promise<string> {
  // JSON would write it as `{}`. The tag is read since the global `Response` loads Node's `fetch`.
  if (isObject(value) && Reflect.get(value, Symbol.toStringTag) === 'Response')
    throw new TypeError(
      'A result cannot be a Response. Return its data or a Blob, and set the status on call.response.',
    );
  const json = jsonOf(value, invocation.isNative);
  if (!invocation.checkJson) return json;
  const check = (text: string): string => {
    invocation.checkJson?.(text);
    return text;
  };
  return typeof json === 'string' ? check(json) : json.then(check);
}
