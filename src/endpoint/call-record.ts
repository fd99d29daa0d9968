/** What the endpoint learns of one call while it runs. */

import type { Logger, Progress, Witness } from '../core/declare/call.types.js';
import { LOG_LEVELS } from '../core/dispatch/call.js';
import { BadRequest, NotFound } from '../core/errors/errors.js';
import { Secrets } from './secrets.js';
import type { Target } from './targets.js';

export class CallRecord implements Witness {
  /** Made when the first is met, so that a call without secrets pays nothing. */
  secrets: Secrets | undefined;
  readonly maxNesting: number | undefined;
  #siblingErrors: Set<unknown> | undefined;
  readonly #find: (method: string) => Target;

  constructor(find: (method: string) => Target, secrets: Secrets | undefined, maxNesting?: number) {
    this.maxNesting = maxNesting;
    this.#find = find;
    this.secrets = secrets;
  }

  sawParams(method: string, params: unknown, stage: 'given' | 'validated'): void {
    const { hasSecrets, schema } = this.#find(method);
    if (!hasSecrets) return;
    this.secrets ??= new Secrets();
    if (stage === 'given') this.secrets.collectGiven(params, schema);
    else this.secrets.collectValidated(params, schema);
  }

  sawSiblingError(error: unknown): void {
    if (!(error instanceof NotFound || error instanceof BadRequest)) return;
    this.#siblingErrors ??= new Set();
    this.#siblingErrors.add(error);
  }

  /** Whether the error says that a method, and not its caller, made a bad call. */
  blamesMethod(error: unknown): boolean {
    return this.#siblingErrors?.has(error) ?? false;
  }

  redact(value: unknown): unknown {
    return this.secrets ? this.secrets.redactValue(value) : value;
  }

  redactLog(log: Partial<Logger> | undefined): Partial<Logger> | undefined {
    const { secrets } = this;
    if (!secrets || !log) return log;
    return Object.fromEntries(
      // A method in JavaScript may log any value, and its logger then gets one of the same kind.
      LOG_LEVELS.map((level) => [
        level,
        (message: string) => log[level]?.(secrets.redactValue(message) as string),
      ]),
    );
  }

  redactProgress(progress: Progress): Progress {
    const { message } = progress;
    return this.secrets && message
      ? { ...progress, message: this.secrets.redact(String(message)) }
      : progress;
  }
}
