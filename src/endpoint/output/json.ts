/** Encodes one result, or one item of a stream, as JSON. */

import { jsonReady, type MakeReady, NOT_PLAIN } from '../../core/values/json-ready.js';
import { isObject } from '../../core/values/type-guards.js';
import { stringify } from '../../manifest/values/encode.js';
import { withBlobsRead } from '../../manifest/values/read-blobs.js';
import { ABSENT, toNative } from '../../manifest/values/to-native.js';
import type { Invocation } from '../endpoint.types.js';
import type { Problem } from '../wire-format.js';

/** It is a promise only for a value that holds a `Blob`. */
export function jsonOf(
  value: unknown,
  isNative = false,
  makeReady: MakeReady = jsonReady,
): string | Promise<string> {
  if (isNative)
    return withBlobsRead((base64Of) =>
      JSON.stringify(toNative(value, base64Of) ?? (value === undefined ? ABSENT : null)),
    );
  const ready = makeReady(value);
  return (
    (ready !== NOT_PLAIN && JSON.stringify(ready)) ||
    withBlobsRead((base64Of) => stringify(value, undefined, base64Of))
  );
}

export function problemJson(problem: Problem): string {
  const ready = jsonReady(problem);
  return ready === NOT_PLAIN ? stringify(problem) : JSON.stringify(ready);
}

/** Encodes a result as plain or native JSON, whichever the caller asked for. */
export function jsonFor(
  value: unknown,
  invocation: Pick<Invocation, 'isNative' | 'checkJson'>,
  makeReady?: MakeReady,
): string | Promise<string> {
  // JSON would write it as `{}`. The tag is read since the global `Response` loads Node's `fetch`.
  if (isObject(value) && Reflect.get(value, Symbol.toStringTag) === 'Response')
    throw new TypeError(
      'A result cannot be a Response. Return its data or a Blob, and set the status on call.response.',
    );
  const json = jsonOf(value, invocation.isNative, makeReady);
  if (!invocation.checkJson) return json;
  const check = (text: string): string => {
    invocation.checkJson?.(text);
    return text;
  };
  return typeof json === 'string' ? check(json) : json.then(check);
}
