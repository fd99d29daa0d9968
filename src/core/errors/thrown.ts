/** Reads what a `catch` received, which may be any value. */

/** A property of any value, or undefined if the value is null or undefined. */
export function propertyOf(value: unknown, key: PropertyKey): unknown {
  // The cast only permits the lookup: what comes out stays unknown.
  return (value as Readonly<Record<PropertyKey, unknown>> | null | undefined)?.[key];
}

/** The message of an error, or the text of any other thrown value. */
export function messageOf(error: unknown): string {
  return String(propertyOf(error, 'message') ?? error);
}

/** Whether an error has one of these codes, such as Node's `ENOENT`. */
export function hasCode(error: unknown, ...codes: readonly string[]): boolean {
  const code = propertyOf(error, 'code');
  return typeof code === 'string' && codes.includes(code);
}

export function isAbortError(error: unknown): boolean {
  return propertyOf(error, 'name') === 'AbortError';
}
