/** What a parameter with `{ body: true }` gets of a request's body, by its spec. */
import type { JsonSchema } from './manifest.types.js';
import { presentShapes, typeOf } from './schema-reading.js';
import { bytesKindOf, isByteStream } from './values/bytes.js';

/** All but `json` are the body as it was sent, of any media type. */
export type BodyKind = 'text' | 'bytes' | 'stream' | 'json';

function kindOfShape(shape: JsonSchema): BodyKind {
  if (isByteStream(shape)) return 'stream';
  if (bytesKindOf(shape)) return 'bytes';
  return typeOf(shape) === 'string' ? 'text' : 'json';
}

/** A union of several kinds is read as JSON. */
export function bodyKindOf(schema: JsonSchema): BodyKind {
  const [kind = 'json', other] = new Set(presentShapes(schema, schema).map(kindOfShape));
  return other ? 'json' : kind;
}
