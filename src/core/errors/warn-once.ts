const warned = new Set<string>();

/** Writes a warning to the console, once in a process for each key. */
export function warnOnce(key: string, message: string): void {
  if (warned.has(key)) return;
  warned.add(key);
  console.warn(`mcbain: ${message}`);
}
