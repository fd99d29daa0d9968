/** TanStack Query hashes a key as JSON and matches it part by part, so a key must be plain JSON. */

import { toNative } from '../../manifest/values/to-native.js';

const blobIds = new WeakMap<Blob, string>();

/** A file cannot be read synchronously, so it is known by identity. Ids are random, since a cache may be saved. */
function idOf(blob: Blob): string {
  const id = blobIds.get(blob) ?? Math.random().toString(36).slice(2);
  blobIds.set(blob, id);
  return id;
}

/** Each parameter in the native form, which tells a date from its text. */
export function keyParams(params: unknown): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(params ?? {})
      .map(([name, value]) => [name, toNative(value, idOf, name)])
      .filter(([, value]) => value !== undefined),
  );
}
