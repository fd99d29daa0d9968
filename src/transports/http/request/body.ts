/** Reads a request's body, within the limits. What its headers show to be wrong is refused before anything is buffered. */

import { JSON_TYPE } from '../../../endpoint/wire-format.js';
import type { Exchange } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { bodyTooLarge, refusal } from '../refusals.js';
import type { BlockReader } from './body-collector.js';

export const notJson = (): Error =>
  refusal('UnsupportedMediaType', `Send the parameters as ${JSON_TYPE}`);

/** The Content-Type in lower case, without its parameters. */
export function mediaTypeOf(exchange: Exchange): string | undefined {
  const type = exchange.header('content-type');
  return type === JSON_TYPE ? type : type?.split(';', 1)[0]?.trim().toLowerCase();
}

/** A route also takes such types as `application/merge-patch+json`. */
export function hasJsonType(exchange: Exchange): boolean {
  const type = mediaTypeOf(exchange);
  return (
    type === JSON_TYPE || Boolean(exchange.route && /^application\/.+\+json$/.test(type ?? ''))
  );
}

/** Refuses a body that is compressed or too long, and returns the length that it announces. */
function checkHeaders(exchange: Exchange, limits: Limits): number {
  const encoding = exchange.header('content-encoding');
  if (encoding && encoding.toLowerCase() !== 'identity')
    throw refusal('UnsupportedMediaType', 'Send the body without a Content-Encoding');
  const length = Number(exchange.header('content-length'));
  if (length > limits.body) throw bodyTooLarge(limits);
  return length;
}

/** A host that has read the body has decompressed it too, and held it to its own limit. */
function refuseByHeaders(exchange: Exchange, limits: Limits): void {
  if (exchange.isReadByHost) return;
  const length = checkHeaders(exchange, limits);
  if (length > 0) exchange.share?.check(length);
}

/** For a body that is wanted as it was sent. What a host has parsed cannot be turned back into those bytes. */
export function checkRawBody(exchange: Exchange, limits: Limits): void {
  checkHeaders(exchange, limits);
  if (exchange.isParsedByHost)
    throw new Error(
      'Other middleware has parsed the body, which this route takes as it was sent. Mount the listener before the parser, or leave the bytes in request.body, as express.raw() does.',
    );
}

export async function readRawBytes(exchange: Exchange, limits: Limits): Promise<Uint8Array> {
  if (!exchange.hasBody) return new Uint8Array();
  checkRawBody(exchange, limits);
  refuseByHeaders(exchange, limits);
  return exchange.readBody(limits);
}

export function readBytes(exchange: Exchange, limits: Limits): Promise<Uint8Array> {
  const type = exchange.header('content-type');
  if (type !== JSON_TYPE && /;\s*charset=(?!"?utf-?8"?\s*(;|$))/i.test(type ?? ''))
    throw refusal('UnsupportedMediaType', 'Send the parameters in UTF-8');
  refuseByHeaders(exchange, limits);
  return exchange.readBody(limits);
}

export async function streamBytes(
  exchange: Exchange,
  limits: Limits,
  onBlock: BlockReader,
): Promise<void> {
  refuseByHeaders(exchange, limits);
  await exchange.readBody(limits, onBlock);
}

/** For a body of no type that is known, which only an empty one may have. */
export async function readNothing(
  exchange: Exchange,
  limits: Limits,
  complain = notJson,
): Promise<Uint8Array> {
  // A caller who waits for `100 Continue` has a body to send, even if it states no length.
  const isAnnounced = exchange.awaitsContinue && exchange.hasBody;
  if (isAnnounced || Number(exchange.header('content-length')) > 0) throw complain();
  const bytes = await exchange.readBody(limits);
  if (bytes.length > 0) throw complain();
  return bytes;
}

/** For the paths that take nothing but JSON. */
export function readJsonBytes(exchange: Exchange, limits: Limits): Promise<Uint8Array> {
  const type = mediaTypeOf(exchange);
  if (type === JSON_TYPE) return readBytes(exchange, limits);
  // Blocks CSRF: any page can make a browser send a POST without a type, with no preflight.
  if (type !== undefined || exchange.header('origin') !== undefined) throw notJson();
  return readNothing(exchange, limits);
}
