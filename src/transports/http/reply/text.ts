/** Sends a result that is a string as text, when its method names a media type for that. */

import type { Reply } from '../exchange.types.js';

const NAMES_JSON = /^[^;]*json/i;
const BEYOND_ASCII = /[^\0-\x7f]/;

/** Takes the JSON quotes off a string, unless the reply's type is one of JSON. */
export function unquoted(reply: Reply): Reply {
  const { status, headers, body } = reply;
  const type = String(headers['content-type']);
  if (typeof body !== 'string' || body[0] !== '"' || NAMES_JSON.test(type)) return reply;
  const text: string = JSON.parse(body);
  // The text is sent in UTF-8, which a browser would not assume.
  if (BEYOND_ASCII.test(text))
    headers['content-type'] = `${type.replace(/;\s*charset=[^;]*/i, '')}; charset=utf-8`;
  headers['x-content-type-options'] ??= 'nosniff';
  return { status, headers, body: text };
}
