/** Puts uploaded files among the parameters, with the class that is declared for them. */

import { BadRequest } from '../../core/errors/errors.js';
import { isBlob, isHash, isMap, isObject, isSet } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { asDeclaredBytes, bytesKindOf } from '../../manifest/values/bytes.js';
import { walk } from '../../manifest/values/walk.js';
import type { Input } from '../endpoint.types.js';

/** A copy in which each file that is declared as a `Uint8Array` or a `Buffer` has been read. */
export async function readUploads(params: unknown, root: JsonSchema): Promise<unknown> {
  const reading: Promise<unknown>[] = [];
  const replaceWith = (replace: (blob: Blob, shape: JsonSchema) => unknown): unknown =>
    walk(params, root, root, (value, { shapes }, descend) => {
      if (!isBlob(value)) {
        const copy = descend(value, shapes);
        if (!Array.isArray(copy)) return copy;
        return isSet(value) ? new Set(copy) : isMap(value) ? new Map(copy) : copy;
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

/** Only a key that the parameters have is followed or set, so there is no prototype pollution. */
function placeFile(params: unknown, path: unknown, file: unknown): boolean {
  if (!Array.isArray(path) || !isBlob(file)) return false;
  let holder = params;
  for (const [index, step] of path.entries()) {
    const key = typeof step === 'number' ? String(step) : step;
    if (!isObject(holder) || typeof key !== 'string') return false;
    if (!Object.prototype.propertyIsEnumerable.call(holder, key)) return false;
    if (index === path.length - 1) return Reflect.set(holder, key, file);
    holder = holder[key];
  }
  return false;
}

/** mcbain's clients send an `Upload`: the parameters as JSON, which keeps their types, and the place of each file. */
export function inputOfUpload(upload: unknown, files: unknown): Input {
  const { params, paths } = isHash(upload) ? upload : {};
  const fit =
    Array.isArray(paths) &&
    Array.isArray(files) &&
    paths.every((path, at) => placeFile(params, path, files[at]));
  if (!fit) throw new BadRequest('The files do not match their paths in the parameters');
  return { format: 'json', params, hasFiles: true };
}
