/** Reads the headers and the content of one part of a multipart form. */

import type { MultipartPart } from '@remix-run/multipart-parser';
import { BadRequest } from '../../../../core/errors/errors.js';
import { refusal } from '../../refusals.js';
import { joinBytes } from '../body-collector.js';

export interface Part {
  readonly name: string;
  readonly filename: string | undefined;
  /** The whole Content-Type. */
  readonly type: string | undefined;
  readonly content: readonly Uint8Array<ArrayBuffer>[];
}

export const notMultipart = (): Error =>
  new BadRequest('The body is not valid multipart/form-data');

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:\\"|[^"])*)"\s*(?=;|$)|([^;]*))/g;

/** The parameters of a header. Browsers do not escape a backslash, so one escapes only a quote. */
export function parametersOf(header = ''): Map<string, string> {
  return new Map(
    Array.from(header.matchAll(PARAMETER), ([, key = '', quoted, bare = '']) => [
      key.toLowerCase(),
      quoted?.replaceAll('\\"', '"') ?? bare.trim(),
    ]),
  );
}

/** Browsers percent-encode quotes and line ends in a name, and nothing else. */
const unescapeName = (name: string | undefined): string | undefined =>
  name?.replace(/%(22|0D|0A)/gi, (code) => decodeURIComponent(code));

function bytesOf(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** Reads a `filename*` (RFC 8187). One that cannot be read gives way to `filename`. */
function extendedName(value = ''): string | undefined {
  const [, charset, encoded] = /^([\w-]+)'[\w-]*'([ -~]+)$/.exec(value) ?? [];
  const binary = encoded?.replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  try {
    return binary && new TextDecoder(charset, { fatal: true }).decode(bytesOf(binary));
  } catch {
    return undefined;
  }
}

function contentOf({ headers, content }: MultipartPart): readonly Uint8Array<ArrayBuffer>[] {
  const encoding = headers['content-transfer-encoding']?.toLowerCase() ?? 'binary';
  if (encoding === 'base64') return [bytesOf(atob(new TextDecoder().decode(joinBytes(content))))];
  if (['7bit', '8bit', 'binary'].includes(encoding)) return content as Uint8Array<ArrayBuffer>[]; // a request has no shared memory
  throw refusal('UnsupportedMediaType', 'Send each part without a Content-Transfer-Encoding');
}

export function partOf(parsed: MultipartPart): Part {
  const disposition = parametersOf(parsed.headers['content-disposition']);
  const name = unescapeName(disposition.get('name'));
  if (name === undefined) throw notMultipart();
  return {
    name,
    filename:
      extendedName(disposition.get('filename*')) ?? unescapeName(disposition.get('filename')),
    type: parsed.headers['content-type'],
    content: contentOf(parsed),
  };
}

/** The defaults are those of `FormData`. A file with no name and no bytes is an input that was left empty. */
export const fileOf = ({ content, filename, type = 'text/plain' }: Part): File =>
  new File([...content], filename ?? (content.length > 0 ? 'blob' : ''), { type });

export function textOf({ name, type, content }: Part, formCharset = 'UTF-8'): string {
  const charset = parametersOf(type).get('charset') ?? formCharset;
  try {
    return new TextDecoder(charset, { fatal: true }).decode(joinBytes(content));
  } catch (error) {
    throw error instanceof RangeError
      ? refusal('UnsupportedMediaType', 'Send the parameters in UTF-8')
      : new BadRequest(`The field ${name} is not valid ${charset}`);
  }
}
