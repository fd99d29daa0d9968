/** The path of the first number or date that JSON would turn into `null`, and what it should have been. */
export function findUnwritable(
  value: unknown,
): [path: (string | number)[], type: 'number' | 'date'] | undefined {
  if (typeof value === 'number' || value instanceof Date)
    return Number.isFinite(+value) ? undefined : [[], value instanceof Date ? 'date' : 'number'];
  if (typeof value !== 'object' || value === null) return undefined;
  const isList = Array.isArray(value) || value instanceof Set || value instanceof Map;
  for (const [key, item] of isList ? [...value].entries() : Object.entries(value)) {
    const found = findUnwritable(item);
    if (found) return [[key, ...found[0]], found[1]];
  }
  return undefined;
}
