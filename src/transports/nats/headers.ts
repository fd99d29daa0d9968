/** Reads the headers of a message, of which a broker passes on any bytes. */

import type { Msg } from '@nats-io/transport-node';
import { HTTP_TOKEN } from '../../core/declare/names.js';
import { isUint8Array, propertyOf } from '../../core/values/type-guards.js';

/**
 * The block of headers, with one character for each byte. The library's own reader throws at an odd
 * name, and its time is quadratic in the number of names. Its type does not show the bytes.
 */
function blockOf(message: Msg): string {
  const whole = propertyOf(message, '_rdata');
  if (!isUint8Array(whole)) return Buffer.from(String(message.headers ?? '')).toString('latin1');
  const length = whole.length - message.data.length;
  return length ? Buffer.from(whole.buffer, whole.byteOffset, length).toString('latin1') : '';
}

/** The broker answers so, at once, when nobody subscribes to a request's subject. */
export const hasNoResponders = (message: Msg): boolean =>
  blockOf(message).startsWith('NATS/1.0 503');

/** A `Headers` holds only Latin-1. Other text stays as its bytes, as it does over HTTP. */
function valueOfBytes(bytes: string): string {
  if (!/[^\t -~]/.test(bytes)) return bytes;
  const text = Buffer.from(bytes, 'latin1').toString();
  const value = /[\u0100-\uffff]/.test(text) ? bytes : text;
  return value.replace(/[^\t -~\x80-\xff]/g, encodeURIComponent);
}

/** Each name is in lower case. A header whose name HTTP does not allow is left out. */
export function headerEntriesOf(message: Msg): [name: string, value: string][] | undefined {
  const block = blockOf(message);
  if (!block) return undefined;
  return block.split('\r\n').flatMap((line): [string, string][] => {
    const colon = line.indexOf(':');
    const name = line.slice(0, Math.max(colon, 0)).trim();
    return HTTP_TOKEN.test(name) ? [[name.toLowerCase(), valueOfBytes(line.slice(colon + 1))]] : [];
  });
}
