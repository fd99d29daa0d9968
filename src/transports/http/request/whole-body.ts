/** Reads the body for a parameter with `{ body: true }`. */

import { BadRequest } from '../../../core/errors/errors.js';
import type { Input } from '../../../endpoint/endpoint.types.js';
import { parseJsonBody } from '../../../endpoint/input/parse-json.js';
import { presentShapes } from '../../../manifest/schema-reading.js';
import { asDeclaredBytes, bytesKindOf } from '../../../manifest/values/bytes.js';
import type { Exchange } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { checkRawBody, hasJsonType, readBytes, readNothing, readRawBytes } from './body.js';
import type { WholeBody } from './places.js';
import { StreamedBody } from './streamed-body.js';

/** It keeps a byte order mark, so that the text encodes to the very bytes that were signed. */
const EXACT_UTF_8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const absent = (): Input => ({ format: 'values', params: {} });

function textOf(bytes: Uint8Array): string {
  try {
    return EXACT_UTF_8.decode(bytes);
  } catch {
    throw new BadRequest('The body is not valid UTF-8');
  }
}

function asDeclared(bytes: Uint8Array, { name, schema }: WholeBody, type = ''): unknown {
  const [shape = {}] = presentShapes(schema, schema);
  // A copy, since a chunk of Node's may share its memory with other requests.
  const own = new Uint8Array(bytes);
  const kind = bytesKindOf(shape);
  if (kind === 'bytes') return asDeclaredBytes(own, shape);
  return kind === 'file' ? new File([own], name, { type }) : new Blob([own], { type });
}

async function readJson(exchange: Exchange, { name }: WholeBody, limits: Limits): Promise<Input> {
  const bytes = await (hasJsonType(exchange) ? readBytes : readNothing)(exchange, limits);
  if (bytes.length === 0) return absent();
  return { format: 'json', params: { [name]: parseJsonBody(bytes, limits.nesting) } };
}

/** An empty body is an empty value, unless the parameter may be left out. */
export async function readWholeBody(
  exchange: Exchange,
  param: WholeBody,
  limits: Required<Limits>,
): Promise<Input> {
  const { name, kind, required } = param;
  if (!exchange.hasBody && (kind === 'json' || !required)) return absent();
  if (kind === 'json') return readJson(exchange, param, limits);
  if (kind === 'stream') {
    const own = { ...limits, body: limits.stream };
    checkRawBody(exchange, own);
    const body = new StreamedBody(exchange, own);
    return { format: 'values', params: { [name]: body.stream }, streamed: body };
  }
  const most = kind === 'text' ? limits.body : limits.upload;
  const bytes = await readRawBytes(exchange, { ...limits, body: most });
  if (bytes.length === 0 && !required) return absent();
  const value =
    kind === 'text' ? textOf(bytes) : asDeclared(bytes, param, exchange.header('content-type'));
  return { format: 'values', params: { [name]: value } };
}
