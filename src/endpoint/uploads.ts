/** Gives uploaded files the class that their parameters declare. */

import { isBlob } from '../core/specs/type-guards.js';
import type { JsonSchema } from '../manifest/manifest.types.js';
import { asDeclaredBytes, bytesKindOf } from '../manifest/values/bytes.js';
import { walk } from '../manifest/values/walk.js';

/** A copy in which each file that is declared as a `Uint8Array` or a `Buffer` has been read. */
export async function readUploads(params: unknown, root: JsonSchema): Promise<unknown> {
  const reading: Promise<unknown>[] = [];
  const replaceWith = (replace: (blob: Blob, shape: JsonSchema) => unknown): unknown =>
    walk(params, root, root, (value, { shapes }, descend) => {
      if (!isBlob(value)) {
        const copy = descend(value, shapes);
        if (!Array.isArray(copy)) return copy;
        return value instanceof Set ? new Set(copy) : value instanceof Map ? new Map(copy) : copy;
      }
      const shape = shapes.find(bytesKindOf);
      return shape && bytesKindOf(shape) === 'bytes' ? replace(value, shape) : value;
    });
  replaceWith((blob, shape) =>
    reading.push(blob.arrayBuffer().then((all) => asDeclaredBytes(new Uint8Array(all), shape))),
  );
  if (reading.length === 0) return params;
  const contents = (await Promise.all(reading)).values();
  return replaceWith(() => contents.next().value);
}
