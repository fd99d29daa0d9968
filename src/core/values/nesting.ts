/** Whether objects and arrays nest more than `limit` deep in a value, as they do in a cyclic one. */
export function isNestedBeyond(value: unknown, limit: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (limit === 0) return true;
  const items = Array.isArray(value) ? value : Object.values(value);
  return items.some((item) => isNestedBeyond(item, limit - 1));
}
