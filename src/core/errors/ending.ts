/** How a call, or a part of one, ends. */

/** The error is in a box, since anything can be thrown, `undefined` too. */
export interface Failed {
  readonly error: unknown;
  /** A stream's reader has left before its end. The call is rolled back, but the reader gets no error. */
  readonly isLeft?: true;
}

/** Undefined stands for success. */
export type Ending = Failed | undefined;

export const abortError = (message: string): Error => new DOMException(message, 'AbortError');

export function streamLeft(): Failed {
  return { error: abortError('The stream was left before its end'), isLeft: true };
}

export function throwIfFailed(ending: Ending): void {
  if (ending) throw ending.error;
}
