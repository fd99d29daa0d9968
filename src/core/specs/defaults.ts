/** Whether a default is data that a callback could change, and that can be copied faithfully. */
export function isMutableData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, Array.prototype, Date.prototype].includes(Object.getPrototypeOf(value));
}

/** A deep copy of plain data, so that one call's changes to a default never reach the next. */
export function freshCopy(value: unknown): unknown {
  if (!isMutableData(value)) return value;
  if (value instanceof Date) return new Date(value);
  if (Array.isArray(value)) return value.map(freshCopy);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, freshCopy(item)]));
}
