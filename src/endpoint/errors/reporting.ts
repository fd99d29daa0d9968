/** Calls the host's `onError` and `log`. A failure of theirs stops neither a call nor the server. */

import { LOG_LEVELS } from '../../core/call/active-call.js';
import type { Logger } from '../../core/declare/call.types.js';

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

export function reportFault<TRequest>(
  { onError }: { readonly onError?: ((error: unknown, request: TRequest) => unknown) | undefined },
  error: unknown,
  request: TRequest,
): void {
  void runGuarded(() => (onError ? onError(error, request) : printError(error)));
}

export function guardLog(log: Partial<Logger>): Partial<Logger> {
  return Object.fromEntries(
    LOG_LEVELS.map((level) => [
      level,
      (message: string) => void runGuarded(() => log[level]?.(message)),
    ]),
  );
}
