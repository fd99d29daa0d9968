/** The ids of a stream's items, from which a caller resumes. */

import { isObject } from './type-guards.js';

export const LAST_EVENT_ID = 'last-event-id';

/** It comes back in a header, where one character may take nine. */
const MAX_ID_LENGTH = 512;

/** Shared by all installed copies of the package. */
const HAS_ITEM = Symbol.for('mcbain.hasItem');

/** An item of a stream with its id. A caller gets only the item. */
export interface WithId<TItem> {
  readonly id: string;
  readonly item: TItem;
  /** Exists only as a type. */
  readonly '~withId': true;
}

/** An id without an item: where a caller would resume now. */
export interface Position {
  readonly id: string;
  readonly item?: undefined;
  /** Exists only as a type. */
  readonly '~position': true;
}

/**
 * Gives an item of a stream an id. A caller who reconnects sends the last one, as `call.lastEventId`.
 *
 * @example
 * for (const row of rowsAfter(call.lastEventId)) yield withId(String(row.id), row);
 */
export function withId<TItem>(id: string, item: TItem): WithId<TItem>;
/** Tells the caller where to resume, without an item. Yield it first, so that a drop before the first item loses nothing. */
export function withId(id: string): Position;
export function withId(id: string, ...given: unknown[]): unknown {
  if (typeof id !== 'string' || id === '' || id.length > MAX_ID_LENGTH || !id.isWellFormed())
    throw new TypeError(`withId takes an id that is a text of 1 to ${MAX_ID_LENGTH} characters.`);
  return { id, item: given[0], [HAS_ITEM]: given.length > 0 };
}

export const hasId = (value: unknown): value is WithId<unknown> | Position =>
  isObject(value) && HAS_ITEM in value;

export const isPosition = (value: object): boolean => !Reflect.get(value, HAS_ITEM);

/** An id travels as printable ASCII, so that it adds no line to a stream and fits a header. */
export const encodeEventId = (id: string): string => id.replace(/[^!-$&-~]+/g, encodeURIComponent);

/** A caller may send any text, which the method must check as it would a parameter. */
export function decodeEventId(sent: string | null): string | undefined {
  try {
    return sent ? decodeURIComponent(sent) : undefined;
  } catch {
    return sent ?? undefined;
  }
}
