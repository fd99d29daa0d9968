/** Reads what a `catch` received, which may be any value. */

import { propertyOf } from '../values/type-guards.js';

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
