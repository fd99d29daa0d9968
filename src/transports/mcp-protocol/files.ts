/** Bytes as the content of a tool's result: an image, a sound, or an embedded resource. */
import type { CallToolResult, ContentBlock } from '@modelcontextprotocol/server';
import type { DownloadInfo } from '../../endpoint/output/download.js';
import { BYTES_TYPE } from '../../endpoint/wire-format.js';
import { toBase64 } from '../../manifest/values/base64.js';
import type { ResultLimits } from './options.js';
import { cutNote, textContent } from './results.js';
import { cutText } from './shorten.js';

/** The images that models can see, and the magic number of each in hex. */
const IMAGES = new Map([
  ['image/png', /^89504e470d0a1a0a/],
  ['image/jpeg', /^ffd8ff/],
  ['image/gif', /^474946383[79]61/],
  ['image/webp', /^52494646.{8}57454250/],
]);

const TEXT_TYPE = /^text\/|[/+](json|jsonl|xml|yaml)$/;

function join(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

function mediaTypeOf(declared: string, bytes: Uint8Array): string {
  const type = declared.split(';', 1)[0]?.trim().toLowerCase();
  if (type && type !== BYTES_TYPE) return type;
  const start = Array.from(bytes.subarray(0, 12), (byte) => byte.toString(16).padStart(2, '0'));
  return [...IMAGES].find(([, magic]) => magic.test(start.join('')))?.[0] ?? BYTES_TYPE;
}

/** Returns undefined unless it is UTF-8. A cut may have split the last character. */
function decodeText(bytes: Uint8Array, isCut: boolean): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: isCut });
  } catch {
    return undefined;
  }
}

function binaryContent(data: string, mimeType: string, uri: string): ContentBlock {
  if (IMAGES.has(mimeType)) return { type: 'image', data, mimeType };
  if (mimeType.startsWith('audio/')) return { type: 'audio', data, mimeType };
  return { type: 'resource', resource: { uri, mimeType, blob: data } };
}

/** `note` says that the chunks are not all. */
export function fileResult(
  chunks: readonly Uint8Array[],
  { type, name, size }: Omit<DownloadInfo, 'kind'>,
  limits: ResultLimits,
  note: string | undefined,
): CallToolResult {
  const bytes = join(chunks);
  const mimeType = mediaTypeOf(type, bytes);
  const uri = `mcbain-result:${encodeURIComponent((name || 'file').replace(/\p{Cs}/gu, '_'))}`; // a lone surrogate would throw
  const length = `${size ?? `${note ? 'at least ' : ''}${bytes.length}`} bytes`;
  const about = `${name ? `The file ${name}` : 'A file'} (${mimeType}, ${length}).`;
  const text = TEXT_TYPE.test(mimeType) ? decodeText(bytes, note !== undefined) : undefined;
  if (text !== undefined) {
    const isLong = text.length > limits.characters;
    const resource = { uri, mimeType, text: isLong ? cutText(text, limits.characters) : text };
    const told = note ?? (isLong ? cutNote(text.length, limits.characters) : undefined);
    return { content: [...textContent(about, told), { type: 'resource', resource }] };
  }
  if (note) return { content: textContent(about, `${note} A part is of no use, so none is sent.`) };
  return { content: [...textContent(about), binaryContent(toBase64(bytes), mimeType, uri)] };
}
