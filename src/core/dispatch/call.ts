import type { CallOptions, Context, Logger, LogLevel, Progress } from '../declare/call.types.js';
import type { AnyMethod } from '../declare/method.types.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { messageOf } from '../errors/thrown.js';
import { isThenable } from '../specs/node.js';
import { createDeclaredError } from './fail.js';
import { markHandled, reportIfIgnored } from './handed-out.js';
import { ActiveResponse, toHeaders } from './headers.js';
import type { MountedMethod } from './mounted.types.js';

const NO_CONTEXT = Object.freeze({});

export const LOG_LEVELS: readonly LogLevel[] = ['error', 'warn', 'info', 'debug', 'trace'];

/** Implements `Call`. Most callbacks never use it, so its members are lazy getters. */
export class ActiveCall {
  readonly #mounted: MountedMethod;
  readonly #options: CallOptions | undefined;
  #signal: AbortSignal | undefined;
  #headers: Headers | undefined;
  #response: CallOptions['response'];
  #outcome: Promise<unknown> | undefined;

  constructor(mounted: MountedMethod, options: CallOptions | undefined) {
    this.#mounted = mounted;
    this.#options = options;
  }

  /** Notes the promise that settles when the callback or middleware that has this call is over. */
  endsWith(outcome: Promise<unknown>): void {
    this.#outcome = outcome;
  }

  get method(): string {
    return this.#mounted.name;
  }

  get meta(): Context {
    return this.#mounted.method.meta;
  }

  get context(): object {
    return this.#options?.context ?? NO_CONTEXT;
  }

  get signal(): AbortSignal {
    // One for each call, since listeners on a shared signal would be a memory leak.
    this.#signal ??= this.#options?.signal ?? new AbortController().signal;
    return this.#signal;
  }

  get headers(): Headers {
    this.#headers ??= toHeaders(this.#options?.headers);
    return this.#headers;
  }

  get response(): CallOptions['response'] {
    this.#response ??= this.#options?.response ?? new ActiveResponse();
    return this.#response;
  }

  get dryRun(): boolean {
    return Boolean(this.#options?.dryRun);
  }

  get log(): Logger {
    const write = (level: LogLevel) => (message: string) =>
      markHandled(this.#options?.log?.[level]?.(message));
    return Object.fromEntries(LOG_LEVELS.map((level) => [level, write(level)])) as Logger;
  }

  get progress(): (progress: Progress) => void {
    return (progress) => markHandled(this.#options?.progress?.(progress));
  }

  get setExitCode(): (code: number) => void {
    return (code) => {
      if (!Number.isInteger(code) || code < 0 || code > 255)
        throwDefinitionError(
          `Method ${this.method}`,
          'an exit code is a whole number from 0 to 255.',
        );
      this.#options?.setExitCode?.(code);
    };
  }

  get fail(): (code: unknown, data?: unknown) => never {
    return (code, data) => {
      throw createDeclaredError(this.#mounted, code, data);
    };
  }

  get onUndo(): (target: string | AnyMethod, params?: unknown) => Promise<void> {
    const mounted = this.#mounted;
    return (target, params) =>
      (mounted.method.undoable &&
        mounted.api.transactions?.onUndo(mounted, target, params, this.#options)) ||
      throwDefinitionError(`Method ${mounted.name}`, 'it calls onUndo, so mark it .undoable().');
  }

  get call(): (target: string | AnyMethod, params?: unknown) => unknown {
    const mounted = this.#mounted;
    return (target, params) => {
      const result = mounted.api.callSibling(mounted, target, params, this.#options);
      if (!isThenable(result)) return result;
      const name = typeof target === 'string' ? target : target.name;
      const report = (error: unknown): void =>
        this.log.error(
          `${mounted.name} did not await its call of ${name}, which failed: ${messageOf(error)}`,
        );
      return reportIfIgnored(result, () => this.#outcome, report);
    };
  }
}
