/** Text that awaits its declared type. */
import { isHash, isMap, isSet } from '../../core/values/type-guards.js';

/** A value that has no type until its schema gives it one. */
export class Text {
  readonly source: string;
  /** What it stands for where no type is declared. */
  readonly untyped: unknown;

  constructor(source: string, untyped: unknown = source) {
    this.source = source;
    this.untyped = untyped;
  }

  /** Keeps `isHash` from taking it for a hash. */
  get [Symbol.toStringTag](): string {
    return 'Text';
  }
}

/** Text from a file. The spaces around it count only where it is read as a free string. */
export class Line extends Text {}

/** A copy in which each `Text` is what it stands for. It does not recurse, so any depth is safe. */
export function withoutText(value: unknown): unknown {
  const copies = new Map<unknown, unknown>();
  const copyOf = (part: unknown): unknown => {
    if (part instanceof Text) return part.untyped;
    if (copies.has(part)) return copies.get(part);
    if (Array.isArray(part)) copies.set(part, []);
    else if (isSet(part)) copies.set(part, new Set());
    else if (isMap(part)) copies.set(part, new Map());
    else if (isHash(part)) copies.set(part, { ...part });
    return copies.get(part) ?? part;
  };
  const result = copyOf(value);
  for (const [part, copy] of copies) {
    if (Array.isArray(part) && Array.isArray(copy))
      for (const item of part) copy.push(copyOf(item));
    else if (isSet(part) && isSet(copy)) for (const item of part) copy.add(copyOf(item));
    else if (isMap(part) && isMap(copy))
      for (const [key, item] of part) copy.set(copyOf(key), copyOf(item));
    else if (isHash(copy)) for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key]);
  }
  return result;
}
