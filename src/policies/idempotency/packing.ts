/** Values as JSON that keeps their types. All but strings, booleans, null and plain numbers are `[tag, …parts]`. */
import { Buffer } from 'node:buffer';
import { types } from 'node:util';

type Packed = string | number | boolean | null | [tag: string, ...parts: unknown[]];

export interface Packing {
  /** The text that stands for some bytes. */
  bytes(bytes: Uint8Array): string;
  /** The text that stands for the content of a blob. */
  blob(blob: Blob): Promise<string>;
  /** Objects that differ only in the order of their keys, or in keys without a value, give one text. */
  readonly isCanonical: boolean;
}

/** A tag tells the class of an object from any realm. */
const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/**
 * Reads `root` before it returns, apart from the content of blobs, so a later change to it has no effect.
 * It rejects for what has no such form: a stream, a cycle, or an object whose state is hidden.
 */
export async function pack(root: unknown, packing: Packing): Promise<string> {
  const blobs: [Blob, unknown[]][] = [];

  function packValue(value: unknown): Packed {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', String(value)];
      case 'bigint':
        return ['bigint', String(value)];
      case 'object':
        return value && packObject(value);
      default:
        return ['undefined'];
    }
  }

  function packObject(value: object, isFromToJson = false): Packed {
    if (types.isDate(value)) return ['date', packValue(value.getTime())];
    if (types.isUint8Array(value))
      return [Buffer.isBuffer(value) ? 'buffer' : 'bytes', packing.bytes(value)];
    // What `toJSON` hides from a first caller must stay hidden from a retry.
    if ('toJSON' in value && typeof value.toJSON === 'function' && !isFromToJson) {
      const shown: unknown = value.toJSON();
      return typeof shown === 'object' && shown ? packObject(shown, true) : packValue(shown);
    }
    if (Array.isArray(value)) return ['array', ...Array.from(value, packValue)];
    if (types.isSet(value)) return ['set', ...Array.from(value, packValue)];
    if (types.isMap(value)) return ['map', ...Array.from(value, packValue)];
    const tag = tagOf(value);
    if (tag === 'Blob' || tag === 'File') {
      const blob = value as Blob & { name?: string }; // by its tag
      const packed: Packed = ['blob', blob.type, blob.name ?? null];
      blobs.push([blob, packed]);
      return packed;
    }
    if (Symbol.asyncIterator in value) throw new TypeError('it has a stream');
    if (tag !== 'Object') throw new TypeError(`it has an object of the class ${tag}`);
    let entries = Object.entries(value).filter(([, item]) => typeof item !== 'function');
    if (packing.isCanonical)
      entries = entries
        .filter(([, item]) => item !== undefined)
        .sort(([a], [b]) => (a < b ? -1 : 1));
    return ['object', ...entries.map(([key, item]) => [key, packValue(item)])];
  }

  const whole = packValue(root);
  for (const [blob, packed] of blobs) packed.push(await packing.blob(blob));
  return JSON.stringify(whole);
}

const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  new Uint8Array(Buffer.from(text, 'base64'));

// biome-ignore lint/suspicious/noExplicitAny: the tag decides the types of the parts
const READERS: Record<string, (parts: any[]) => unknown> = {
  undefined: () => undefined,
  number: ([text]) => Number(text),
  bigint: ([text]) => BigInt(text),
  date: ([time]) => new Date(Number(revive(time))),
  bytes: ([text]) => fromBase64(text),
  buffer: ([text]) => Buffer.from(text, 'base64'),
  blob: ([type, name, text]) =>
    name === null
      ? new Blob([fromBase64(text)], { type })
      : new File([fromBase64(text)], name, { type }),
  array: (items) => items.map(revive),
  set: (items) => new Set(items.map(revive)),
  map: (pairs) => new Map(pairs.map(([, key, item]) => [revive(key), revive(item)])),
  object: (entries) => Object.fromEntries(entries.map(([key, item]) => [key, revive(item)])),
};

function revive(packed: Packed): unknown {
  if (!Array.isArray(packed)) return packed;
  const [tag, ...parts] = packed;
  const read = READERS[tag];
  if (!read) throw new TypeError(`A stored outcome has a value of the unknown type ${tag}.`);
  return read(parts);
}

/** The value of a text that was packed with its bytes in base64. */
export const unpack = (text: string): unknown => revive(JSON.parse(text));
