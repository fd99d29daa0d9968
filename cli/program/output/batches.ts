/** Divides a large result, so that only a small part of it is ever copied or formatted at once. */
import { isHash, isSetOrMap } from '../../../src/core/values/type-guards.js';
import type { Json } from '../../../src/manifest/manifest.types.js';
import { stringify } from '../../../src/manifest/values/encode.js';

/** About how many values a batch holds. */
const BATCH_SIZE = 2000;
/** What lies deeper is left whole, so a circular result reaches `JSON.stringify`, which reports it. */
const MAX_SPLIT_DEPTH = 32;

export type Collection = readonly unknown[] | Record<string, unknown>;

/** Some neighbouring entries of a collection, or one entry that is itself large. */
export type Part =
  | { readonly batch: Collection }
  | { readonly batch?: undefined; readonly key: string | undefined; readonly large: Collection };

/** The array or hash that JSON writes for a value, unless a `toJSON` decides that. */
export function collectionOf(value: unknown): Collection | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if ('toJSON' in value && typeof value.toJSON === 'function') return undefined;
  if (isSetOrMap(value)) return [...value];
  return Array.isArray(value) || isHash(value) ? value : undefined;
}

/** Counts values, and stops once there are more than a batch holds. */
function sizeOf(value: unknown): number {
  const pending = [value];
  for (const one of pending) {
    const collection = collectionOf(one) ?? [];
    for (const item of Array.isArray(collection) ? collection : Object.values(collection))
      if (pending.push(item) > BATCH_SIZE) return pending.length;
  }
  return pending.length;
}

/** The value as a collection, if it is too large for one batch. */
export function asLarge(value: unknown): Collection | undefined {
  return sizeOf(value) > BATCH_SIZE ? collectionOf(value) : undefined;
}

export function* partsOf(collection: Collection, depth: number): Generator<Part> {
  const keys = Array.isArray(collection) ? undefined : Object.keys(collection);
  const items: readonly unknown[] = Array.isArray(collection)
    ? collection
    : Object.values(collection);
  const between = (from: number, to: number): Part => ({
    batch: keys
      ? Object.fromEntries(keys.slice(from, to).map((key, index) => [key, items[from + index]]))
      : items.slice(from, to),
  });
  let [start, total] = [0, 0];
  for (const [index, item] of items.entries()) {
    const size = sizeOf(item);
    total += size;
    if (total <= BATCH_SIZE) continue;
    if (index > start) yield between(start, index);
    const large = size > BATCH_SIZE && depth < MAX_SPLIT_DEPTH ? collectionOf(item) : undefined;
    if (large) yield { key: keys?.[index], large };
    [start, total] = large ? [index + 1, 0] : [index, size];
  }
  if (start < items.length) yield between(start, items.length);
}

const ROWS_PER_BATCH = 500;

/** The JSON form of rows, in batches that can be read several times. They are kept off the heap. */
export function rowBatches(rows: readonly unknown[]): Iterable<Json[]> {
  const stored: Buffer[] = [];
  for (let start = 0; start < rows.length; start += ROWS_PER_BATCH)
    stored.push(Buffer.from(stringify(rows.slice(start, start + ROWS_PER_BATCH))));
  return {
    *[Symbol.iterator](): Generator<Json[]> {
      for (const batch of stored) yield JSON.parse(batch.toString());
    },
  };
}
