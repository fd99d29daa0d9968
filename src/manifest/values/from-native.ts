/** Reads the native form, which `to-native.ts` writes. */
import { isObject } from '../../core/values/type-guards.js';
import { fromBase64 } from './base64.js';

type Hash = Record<string, unknown>;

function check(isSound: unknown): asserts isSound {
  if (!isSound) throw new TypeError('a malformed value');
}

function bytesOf(text: unknown): Uint8Array<ArrayBuffer> {
  const bytes = typeof text === 'string' && fromBase64(text);
  check(bytes);
  return bytes;
}

/** `JSON.parse` has made each key an own property, even `__proto__`, so no prototype is written to. */
function reviveParts(hash: Hash): Hash {
  for (const key in hash) {
    const part = hash[key];
    if (typeof part === 'object' && Object.hasOwn(hash, key)) hash[key] = fromNative(part);
  }
  return hash;
}

function untag(tag: string, value: unknown): unknown {
  if (tag === '$date' && (value === null || typeof value === 'number'))
    return new Date(value ?? Number.NaN);
  if (tag === '$undefined') return undefined;
  if (tag === '$bytes') return bytesOf(value);
  if (typeof value === 'string') {
    check(tag === '$bigint' || tag === '$number');
    if (tag === '$number') return Number(value);
    return value.includes('*') ? value : BigInt(value); // a secret in an error's data is redacted
  }
  check(value);
  if (tag === '$object') return reviveParts(value as Hash); // anything else has no keys
  check(Array.isArray(value));
  if (tag === '$set') return new Set(value.map(fromNative));
  if (tag === '$map') return new Map(value.map(fromNative) as [unknown, unknown][]); // or it throws
  check(tag === '$blob');
  const [content, type, name] = value;
  const parts = [bytesOf(content)];
  return name === null ? new Blob(parts, { type }) : new File(parts, name, { type });
}

/** Changes what `JSON.parse` returned, in place. It throws for a tag that is malformed. */
export function fromNative(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map(fromNative);
  for (const key in value) {
    if (key[0] === '$') return untag(key, value[key]);
    break;
  }
  return reviveParts(value);
}
