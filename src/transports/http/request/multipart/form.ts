/** Reads each part of a multipart form as a file, as JSON or as text, by its headers and its parameter. */

import type { Input } from '../../../../endpoint/endpoint.types.js';
import { fieldsOf } from '../../../../endpoint/input/fields.js';
import { parseJsonBody, parseJsonField } from '../../../../endpoint/input/parse-json.js';
import { inputOfUpload } from '../../../../endpoint/input/uploads.js';
import { BYTES_TYPE, FILE_PART, UPLOAD_PART } from '../../../../endpoint/wire-format.js';
import type { MethodManifest } from '../../../../manifest/manifest.types.js';
import { paramsSchema } from '../../../../manifest/params-schema.js';
import { elementShapes, presentShapes, typeOf } from '../../../../manifest/schema-reading.js';
import { bytesKindOf } from '../../../../manifest/values/bytes.js';
import { SyntaxProblem } from '../../../../text/json-syntax.js';
import type { Exchange } from '../../exchange.types.js';
import { isOwnClient } from '../../method-headers.js';
import type { Limits } from '../../options.js';
import { refusal } from '../../refusals.js';
import { readParts } from './parse.js';
import { fileOf, type Part, parametersOf, textOf } from './part.js';

/** The field in which a browser names the charset of a form (RFC 7578). */
const CHARSET_FIELD = '_charset_';

/** What a parameter takes, itself or in its elements. */
interface Declared {
  readonly takes: 'file' | 'anything' | 'text' | 'value';
  readonly isList: boolean;
}

function declarationsOf(method: MethodManifest): Map<string, Declared> {
  const root = paramsSchema(method);
  return new Map(
    Object.entries(root.properties ?? {}).map(([name, schema]): [string, Declared] => {
      const own = presentShapes(schema, root);
      const isList = own.every(({ type }) => type === 'array');
      const shapes = [...own, ...elementShapes({ schema, root })];
      if (shapes.some(bytesKindOf)) return [name, { takes: 'file', isList }];
      if (shapes.some((shape) => typeOf(shape) === 'any'))
        return [name, { takes: 'anything', isList }];
      const isText = own.every((shape) => typeOf(shape) === 'string');
      return [name, { takes: isText ? 'text' : 'value', isList }];
    }),
  );
}

const mediaTypeOf = ({ type = 'text/plain' }: Part): string =>
  type.split(';', 1).join().trim().toLowerCase();

const isJson = (part: Part): boolean => /^application\/(.+\+)?json$/.test(mediaTypeOf(part));

function isFile(part: Part, takes: Declared['takes'] = 'anything'): boolean {
  const hasName = part.filename !== undefined;
  if (takes === 'file') return hasName || mediaTypeOf(part) !== 'text/plain';
  if (takes === 'anything') return hasName || mediaTypeOf(part) === BYTES_TYPE;
  return hasName && !isJson(part);
}

/** The value of a parameter that came as JSON parts, or undefined if they are to be read as text. */
function jsonValue(
  texts: readonly (string | Blob)[],
  { takes, isList }: Declared,
  limits: Limits,
): unknown {
  const values = texts.map((text) => parseJsonField(String(text), limits.nesting));
  if (values.some((value) => value === undefined || value instanceof SyntaxProblem))
    return undefined;
  const [first] = values;
  // A string parameter may be given a JSON document, to keep as text.
  if (takes === 'text' && typeof first !== 'string') return undefined;
  const isWhole = values.length === 1 && (!isList || first === null || Array.isArray(first));
  return isWhole ? first : values;
}

/** `maxBytes` bounds the whole body, and `limits.body` the fields that are not files. */
export async function readMultipart(
  exchange: Exchange,
  method: MethodManifest,
  limits: Limits,
  maxBytes: number,
): Promise<Input> {
  const declared = declarationsOf(method);
  const entries: [string, Part | File][] = [];
  const notJson = new Set<string>();
  let charset = parametersOf(exchange.header('content-type')).get('charset');
  let textSize = 0;
  await readParts(exchange, { ...limits, body: maxBytes }, (part) => {
    const { name, content } = part;
    const file = isFile(part, declared.get(name.replace(/\[\]$/, ''))?.takes) && fileOf(part);
    textSize += content.reduce((size, { length }) => size + (file ? 0 : length), name.length);
    if (textSize > limits.body)
      throw refusal(
        'ContentTooLarge',
        `The fields that are not files are over ${limits.body} bytes`,
      );
    if (file || !isJson(part)) notJson.add(name);
    if (name === CHARSET_FIELD && !declared.has(name)) charset = textOf(part) || charset;
    else entries.push([name, file || part]);
  });

  const read = (part: Part | File): string | File =>
    'content' in part ? textOf(part, isJson(part) ? undefined : charset) : part;
  const values = entries.map(([name, part]) => [name, read(part)] as const);
  const upload = values.find(([name]) => name === UPLOAD_PART)?.[1];
  if (typeof upload === 'string' && isOwnClient(exchange))
    return inputOfUpload(
      parseJsonBody(new TextEncoder().encode(upload), limits.nesting + 1),
      values.flatMap(([name, file]) => (name === FILE_PART ? [file] : [])),
    );

  const fields = new Map(fieldsOf(values));
  const json = new Map<string, unknown>();
  for (const [name, texts] of fields) {
    const param = notJson.has(name) ? undefined : declared.get(name);
    const value = param && jsonValue(texts, param, limits);
    if (value === undefined) continue;
    json.set(name, value);
    fields.delete(name);
  }
  return { format: 'form', fields, json: Object.fromEntries(json), hasFiles: true };
}
