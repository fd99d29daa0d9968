/** Reads URL-encoded and multipart forms. */

import { BadRequest } from '../../../core/errors/errors.js';
import type { Input } from '../../../endpoint/endpoint.types.js';
import { fieldsOf } from '../../../endpoint/input/fields.js';
import { parseJsonBody } from '../../../endpoint/input/parse-json.js';
import { inputOfUpload } from '../../../endpoint/input/uploads.js';
import { FILE_PART, UPLOAD_PART } from '../../../endpoint/wire-format.js';
import type { Exchange } from '../exchange.types.js';
import { isOwnClient } from '../method-headers.js';
import type { Limits } from '../options.js';
import { refusal } from '../refusals.js';
import { readBytes } from './body.js';
import { splitQuery } from './query.js';

/** Each part costs the parser far more than its few bytes cost the sender. */
const MAX_PARTS = 1000;
const NEWLINE = 10;

export async function readEncodedForm(exchange: Exchange, limits: Limits): Promise<Input> {
  const bytes = await readBytes(exchange, limits);
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new BadRequest('The body is not valid UTF-8');
  }
  // curl gives this type to whatever follows its -d.
  if (/^\s*\{\s*["}]/.test(text))
    throw refusal('UnsupportedMediaType', 'The body is JSON, so send it as application/json');
  return { format: 'form', fields: splitQuery(text, 'form') };
}

function hasTooManyParts(bytes: Uint8Array, boundary: string): boolean {
  const delimiter = new TextEncoder().encode(`\n--${boundary}`);
  let count = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) {
    let length = 1;
    while (length < delimiter.length && bytes[at + length] === delimiter[length]) length++;
    if (length === delimiter.length && ++count > MAX_PARTS) return true;
  }
  return false;
}

async function parseMultipart(bytes: Uint8Array, type: string): Promise<FormData> {
  const [, quoted, bare] = /;\s*boundary=(?:"([^"\\]+)"|([^\s;"]+))/i.exec(type) ?? [];
  const boundary = quoted ?? bare;
  if (!boundary)
    throw new BadRequest('The Content-Type lacks its boundary. Let your HTTP client set it.');
  if (hasTooManyParts(bytes, boundary))
    throw refusal('ContentTooLarge', `The form has over ${MAX_PARTS} parts`);
  const headers = { 'content-type': `multipart/form-data; boundary="${boundary}"` };
  return new Response(bytes, { headers })
    .formData()
    .catch(() => Promise.reject(new BadRequest('The body is not valid multipart/form-data')));
}

/** `maxBytes` bounds the whole body, and `limits.body` the fields that are not files. */
export async function readMultipart(
  exchange: Exchange,
  limits: Limits,
  maxBytes: number,
): Promise<Input> {
  const bytes = await readBytes(exchange, { ...limits, body: maxBytes });
  const form = await parseMultipart(bytes, exchange.header('content-type') ?? '');
  let textSize = 0;
  for (const [name, value] of form)
    textSize += name.length + (typeof value === 'string' ? value.length : 0);
  if (textSize > limits.body)
    throw refusal('ContentTooLarge', `The fields that are not files are over ${limits.body} bytes`);
  const upload = form.get(UPLOAD_PART);
  return typeof upload === 'string' && isOwnClient(exchange)
    ? inputOfUpload(
        parseJsonBody(new TextEncoder().encode(upload), limits.nesting + 1),
        form.getAll(FILE_PART),
      )
    : { format: 'form', fields: fieldsOf(form), hasFiles: true };
}
