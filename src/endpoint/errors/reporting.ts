/** Calls the host's `onError` and `log`. A failure of theirs stops neither a call nor the server. */

import { LOG_LEVELS } from '../../core/call/active-call.js';
import type { CallLog } from '../../core/declare/call.types.js';
import { propertyOf } from '../../core/values/type-guards.js';
import type { CallInfo, LogOption } from '../call-info.js';

export function printError(error: unknown): void {
  try {
    console.error(error);
  } catch {
    console.error('A value was thrown that cannot be printed');
  }
}

export async function runGuarded(report: () => unknown): Promise<void> {
  try {
    await report();
  } catch (error) {
    printError(error);
  }
}

/** `about` is what this transport's `onError` takes after the error. */
export function reportFault<TAbout extends unknown[]>(
  { onError }: { readonly onError?: ((error: unknown, ...about: TAbout) => unknown) | undefined },
  error: unknown,
  ...about: TAbout
): void {
  void runGuarded(() => (onError ? onError(error, ...about) : printError(error)));
}

/** Some loggers are themselves functions, with the levels as properties. */
const makesLogger = (option: LogOption): option is Extract<LogOption, CallableFunction> =>
  typeof option === 'function' && !LOG_LEVELS.some((level) => level in option);

/** The logger of one call, which never throws. */
export function loggerFor(option: LogOption, call: () => CallInfo): Partial<CallLog> {
  let logger: Partial<CallLog> | undefined;
  void runGuarded(() => {
    logger = makesLogger(option) ? option(call()) : option;
    if (logger !== option && !LOG_LEVELS.some((level) => propertyOf(logger, level)))
      throw new TypeError('A function given as log must return a logger, such as console.');
  });
  return Object.fromEntries(
    LOG_LEVELS.map((level) => [
      level,
      (...parts: unknown[]) => void runGuarded(() => logger?.[level]?.(...parts)),
    ]),
  );
}
