/** Cuts a result to a size. It stays JSON of the same shape, so that it may still fit its schema. */
import { isHash } from '../../core/values/type-guards.js';

/** A shorter text may be an id or a date, which is of no use in part. */
const MIN_TEXT = 100;
/** A hash whose keys get less room than this is a dictionary, and loses keys as a list loses items. */
const MIN_SHARE = 24;
/** Each level measures all that is below it, so this keeps the cost linear. */
const MAX_DEPTH = 16;

const sizeOf = (value: unknown): number => JSON.stringify(value).length;

/** It never ends in half of a surrogate pair. */
export function cutText(text: string, length: number): string {
  return text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '');
}

function shortenText(text: string, room: number): string {
  let cut = cutText(text, Math.max(room, MIN_TEXT));
  // Escapes make the JSON longer than the text.
  while (cut.length > MIN_TEXT && sizeOf(cut) > room)
    cut = cutText(cut, Math.max(Math.floor((cut.length * room) / sizeOf(cut)) - 1, MIN_TEXT));
  return cut;
}

function leading<TItem>(items: readonly TItem[], room: number): TItem[] {
  let left = room - 2;
  const end = items.findIndex((item) => {
    left -= sizeOf(item) + 1;
    return left < 0;
  });
  return items.slice(0, end < 0 ? undefined : end);
}

/** The small values stay whole, and the large ones share the room that is left. */
function shortenHash(hash: Record<string, unknown>, room: number, depth: number): object {
  const entries = Object.entries(hash);
  let left = room - sizeOf(Object.keys(hash)) - entries.length;
  if (entries.length > MIN_SHARE && left < entries.length * MIN_SHARE)
    return Object.fromEntries(leading(entries, room));
  const bySize = entries
    .map((entry) => ({ entry, size: sizeOf(entry[1]) }))
    .sort((a, b) => a.size - b.size);
  for (const [index, { entry }] of bySize.entries()) {
    entry[1] = shorten(entry[1], Math.floor(left / (bySize.length - index)), depth + 1);
    left -= sizeOf(entry[1]);
  }
  return Object.fromEntries(entries);
}

/** `value` is parsed JSON. What comes back may still be over `room`, if nothing more can go. */
export function shorten(value: unknown, room: number, depth = 0): unknown {
  if (depth > MAX_DEPTH || sizeOf(value) <= room) return value;
  if (typeof value === 'string') return shortenText(value, room);
  if (isHash(value)) return shortenHash(value, room, depth);
  if (!Array.isArray(value) || value.length === 0) return value;
  const whole = leading(value, room);
  return whole.length > 0 ? whole : [shorten(value[0], room - 2, depth + 1)];
}
