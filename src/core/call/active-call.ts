import type { CallLog, CallOptions, Context, LogLevel, Progress } from '../declare/call.types.js';
import type { AnyMethod } from '../declare/method.types.js';
import type { EndHook } from '../declare/middleware.types.js';
import { checkType, throwDefinitionError } from '../errors/declaring.js';
import { decodeEventId, LAST_EVENT_ID } from '../values/event-ids.js';
import { markHandled } from '../values/promises.js';
import { isThenable } from '../values/type-guards.js';
import { type Fail, failOf } from './fail.js';
import type { MountedMethod } from './mounted.types.js';
import type { CallScope } from './scope.js';
import { reportIfUnawaited } from './unawaited.js';

const NO_CONTEXT = Object.freeze({});

export const LOG_LEVELS: readonly LogLevel[] = ['error', 'warn', 'info', 'debug', 'trace'];

/** Implements `Call`, over the call's state. Most callbacks never use it, so its members are lazy getters. */
export class ActiveCall {
  readonly #mounted: MountedMethod;
  readonly #scope: CallScope;

  constructor(mounted: MountedMethod, scope: CallScope) {
    this.#mounted = mounted;
    this.#scope = scope;
  }

  get method(): string {
    return this.#mounted.name;
  }

  get id(): string {
    return this.#scope.state.id;
  }

  get lastEventId(): string | undefined {
    const { state } = this.#scope;
    return state === state.root ? decodeEventId(state.headers.get(LAST_EVENT_ID)) : undefined;
  }

  get readonly(): boolean {
    return this.#mounted.method.readonly;
  }

  get transport(): string {
    return this.#scope.state.transport;
  }

  get meta(): Context {
    return this.#mounted.method.meta;
  }

  get context(): object {
    return this.#scope.context ?? NO_CONTEXT;
  }

  get signal(): AbortSignal {
    return this.#scope.signal;
  }

  get headers(): Headers {
    return this.#scope.state.headers;
  }

  get response(): CallOptions['response'] {
    return this.#scope.state.response;
  }

  get dryRun(): boolean {
    return Boolean(this.#scope.state.options?.dryRun);
  }

  get log(): CallLog {
    const { state } = this.#scope;
    const write =
      (level: LogLevel) =>
      (...parts: unknown[]) =>
        state.log(level, parts);
    return Object.fromEntries(LOG_LEVELS.map((level) => [level, write(level)])) as Record<
      LogLevel,
      CallLog[LogLevel]
    >;
  }

  get progress(): (progress: Progress) => void {
    const { options, root } = this.#scope.state;
    return (progress) => {
      if (!options?.progress) return;
      const message = root.redact(progress.message) as Progress['message']; // of the same kind
      markHandled(
        options.progress(message === progress.message ? progress : { ...progress, message }),
      );
    };
  }

  get setExitCode(): (code: number) => void {
    return (code) => {
      if (!Number.isInteger(code) || code < 0 || code > 255)
        throwDefinitionError(
          `Method ${this.method}`,
          'an exit code is a whole number from 0 to 255.',
        );
      this.#scope.state.options?.setExitCode?.(code);
    };
  }

  get fail(): Fail {
    return failOf(this.#mounted, this.#scope.state);
  }

  get onUndo(): (target: string | AnyMethod, params?: unknown) => Promise<void> {
    const mounted = this.#mounted;
    return (target, params) =>
      (mounted.method.undoable &&
        mounted.api.transactions?.onUndo(mounted, target, params, this.#scope)) ||
      throwDefinitionError(`Method ${mounted.name}`, 'it calls onUndo, so mark it .undoable().');
  }

  get call(): (target: string | AnyMethod, params?: unknown) => unknown {
    const [mounted, scope] = [this.#mounted, this.#scope];
    return (target, params) => {
      const result = mounted.api.callSibling(mounted, target, params, scope);
      if (!isThenable(result)) return result;
      const name = typeof target === 'string' ? target : target.name;
      return reportIfUnawaited(
        result,
        (check) => scope.state.afterEnd(scope, check),
        (error) =>
          scope.state.isAbort(error, scope) ||
          scope.state.report(
            `${mounted.name} did not await its call of ${name}, which failed`,
            error,
          ),
      );
    };
  }
}

/** Implements `MiddlewareCall`. */
export class ActiveMiddlewareCall extends ActiveCall {
  readonly params: unknown;
  readonly #scope: CallScope;

  constructor(mounted: MountedMethod, scope: CallScope, params: unknown) {
    super(mounted, scope);
    this.params = params;
    this.#scope = scope;
  }

  get completing(): boolean {
    return this.#scope.state.isCompletion;
  }

  get redact(): (value: unknown) => unknown {
    return (value) => this.#scope.state.root.redact(value);
  }

  get onEnd(): (hook: EndHook, options?: { readonly last?: boolean }) => void {
    return (hook, options) => {
      checkType(`Middleware of ${this.method}`, 'the argument of onEnd', hook, 'function');
      this.#scope.state.onEnd(hook, this.#scope, options?.last);
    };
  }
}
