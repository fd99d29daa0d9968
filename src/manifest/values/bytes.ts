/** Files and bytes: which specs declare them, and how JSON carries them, which is as base64. */
import type { JsonSchema } from '../manifest.types.js';

export type BytesKind = 'file' | 'blob' | 'bytes';

const KINDS: ReadonlyMap<string | undefined, BytesKind> = new Map([
  ['file', 'file'],
  ['blob', 'blob'],
  ['instance(File)', 'file'],
  ['instance(Blob)', 'blob'],
  ['instance(Uint8Array)', 'bytes'],
  ['instance(Buffer)', 'bytes'],
]);

function declaredClass(schema: JsonSchema): string | undefined {
  if (schema.format === 'binary') return 'file'; // as Zod writes z.file()
  const type = schema['x-type'];
  return type === 'instance' ? schema['x-rules']?.[0]?.rule : type;
}

/** `bytes` stands for a `Uint8Array` or a `Buffer`. Returns undefined for any other schema. */
export function bytesKindOf(schema: JsonSchema): BytesKind | undefined {
  return KINDS.get(declaredClass(schema));
}

export const isByteStream = (schema: JsonSchema): boolean =>
  declaredClass(schema) === 'instance(ReadableStream)';

/** Bytes as the class that a schema declares. A file that came without a name is called `name`. */
export function asDeclaredBytes(
  bytes: Uint8Array<ArrayBuffer>,
  schema: JsonSchema,
  name = 'file',
): unknown {
  const kind = bytesKindOf(schema);
  if (kind === 'file') return new File([bytes], name);
  if (kind === 'blob') return new Blob([bytes]);
  return declaredClass(schema) === 'instance(Buffer)' ? Buffer.from(bytes) : bytes;
}
