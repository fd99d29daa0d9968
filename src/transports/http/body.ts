/** Reads a request's body, if its headers say that it is JSON. */

import { JSON_TYPE } from '../../endpoint/wire-format.js';
import type { Exchange } from './exchange.types.js';
import type { Limits } from './options.js';
import { bodyTooLarge, refusal } from './refusals.js';

const notJson = (): Error => refusal('UnsupportedMediaType', `Send the parameters as ${JSON_TYPE}`);

function checkContentType(type: string): void {
  if (!/^application\/json\s*(;|$)/i.test(type)) throw notJson();
  if (/;\s*charset=(?!"?utf-?8"?\s*(;|$))/i.test(type))
    throw refusal('UnsupportedMediaType', 'Send the parameters in UTF-8');
}

function requireEmpty(bytes: Uint8Array): Uint8Array {
  if (bytes.length > 0) throw notJson();
  return bytes;
}

/** Refuses what the headers show to be wrong before anything is buffered. */
export function readJsonBytes(exchange: Exchange, limits: Limits): Promise<Uint8Array> {
  const type = exchange.header('content-type');
  // Blocks CSRF: any page can make a browser send a POST without a type, with no preflight.
  if (type === undefined && exchange.header('origin') !== undefined) throw notJson();
  if (type !== undefined && type !== JSON_TYPE) checkContentType(type);
  const encoding = exchange.header('content-encoding');
  if (encoding && encoding.toLowerCase() !== 'identity')
    throw refusal('UnsupportedMediaType', 'Send the body without a Content-Encoding');
  if (Number(exchange.header('content-length')) > limits.body) throw bodyTooLarge(limits);
  const bytes = exchange.readBody(limits);
  return type === undefined ? bytes.then(requireEmpty) : bytes;
}
