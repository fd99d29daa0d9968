import type { CallLog, CallOptions, LogLevel } from '../declare/call.types.js';
import type { EndHook } from '../declare/middleware.types.js';
import { type Ending, streamLeft, throwIfFailed } from '../errors/ending.js';
import { isAbortError, messageOf } from '../errors/thrown.js';
import { type Observation, statusOf } from '../observe/observers.js';
import type { Journal } from '../undo/undo.types.js';
import { andThen, type MaybePromise, markHandled } from '../values/promises.js';
import { isObject, isThenable } from '../values/type-guards.js';
import { EndHooks } from './end-hooks.js';
import { ActiveResponse, toHeaders } from './headers.js';
import type { MountedMethod } from './mounted.types.js';
import { addCaller } from './own-errors.js';
import { REQUEST_ID, requestIdFrom } from './request-id.js';
import { CallScope } from './scope.js';
import { CallStream } from './stream.js';

/** What a caller gives beside the parameters and the context. */
export type CallerOptions = Omit<CallOptions, 'context'>;

const isPending = (scope: CallScope): unknown => scope.find((one) => one.isPending);

/**
 * The one owner of a call, from its start until its last item is read. However the call ends, `end`
 * closes what the method returned, rolls back, runs the hooks and tells the observers.
 * The endpoint extends it for a call from outside, with secrets and a place among the calls in flight.
 */
export class CallState {
  /** The full name, or what the caller asked for if there is no such method. */
  readonly method: string;
  readonly transport: string;
  readonly options: CallerOptions | undefined;
  /** The call that the caller made. It is this one, unless this is a sibling call. */
  readonly root: CallState;
  readonly scope: CallScope;
  /** The method that made this call, if it is a sibling call. */
  caller: MountedMethod | undefined;
  observation: Observation | undefined;
  /** The scope of the last `next()`, whose context observers get. */
  innermost: CallScope | undefined;
  isOver = false;
  /** On a root: a callback has started, its own or a sibling's. */
  hasCalledBack = false;
  /** The stream that the caller is reading. */
  protected returnedStream: CallStream | undefined;
  #ending: Ending;
  /** The streams that the callback and the middleware have returned. */
  #streams: CallStream[] | undefined;
  #siblingStreams: Set<CallStream> | undefined;
  #hooks: EndHooks | undefined;
  #cleanUps: [CallScope, () => void][] | undefined;
  #headers: Headers | undefined;
  #id: string | undefined;
  #response: CallOptions['response'];

  /** A sibling call has the scope of its caller as `parent`. */
  constructor(method: string, transport: string, options?: CallerOptions, parent?: CallScope) {
    this.method = method;
    this.transport = transport;
    this.options = options;
    this.root = parent?.state.root ?? this;
    this.scope = new CallScope(this, parent, parent ? undefined : options);
  }

  get headers(): Headers {
    this.root.#headers ??= toHeaders(this.options?.headers);
    return this.root.#headers;
  }

  /** Implements `call.id`. It is made on first use. */
  get id(): string {
    this.root.#id ??= this.root.makeId();
    return this.root.#id;
  }

  protected makeId(): string {
    try {
      return requestIdFrom(this.headers.get(REQUEST_ID));
    } catch {
      return requestIdFrom(undefined); // a call that fails on malformed headers is logged too
    }
  }

  get response(): NonNullable<CallOptions['response']> {
    this.root.#response ??= this.options?.response ?? new ActiveResponse();
    return this.root.#response;
  }

  /** The context, with what middleware has added so far. */
  get context(): object | undefined {
    return (this.innermost ?? this.scope).context;
  }

  /** Whether the call only completes a word, and so never reaches its method. */
  get isCompletion(): boolean {
    return false;
  }

  /** Whether a shutdown may abort the call. */
  get isTracked(): boolean {
    return false;
  }

  /** Whether the caller is in another process, and so never sees an error object. */
  get hasRemoteCaller(): boolean {
    return false;
  }

  /** Whether the caller can take a 304 or a redirect in place of a result. */
  get takesStatus(): boolean {
    return false;
  }

  /** How deep JSON may nest inside a string. Only validation knows which strings are parsed. */
  get maxNesting(): number | undefined {
    return undefined;
  }

  /** Where undo steps are saved. */
  get journal(): Journal | undefined {
    return undefined;
  }

  /** Notes the parameters of this call or of a sibling, since they may hold secrets. */
  noteParams(_method: string, _params: unknown, _stage: 'given' | 'validated'): void {}

  /** Notes the id of the item that a stream gives next, or of a position without one. */
  noteEventId(_id: string, _isPosition: boolean): void {}

  /** Notes an error of a call that a method made, for which the outer caller is not to blame. */
  noteSiblingError(_error: unknown): void {}

  /** The value, or a copy without the secrets met so far. */
  redact(value: unknown): unknown {
    return value;
  }

  /** Where the call's log goes. */
  protected get logger(): Partial<CallLog> | undefined {
    return this.options?.log;
  }

  /** Implements `call.log`. */
  log(level: LogLevel, parts: readonly unknown[]): void {
    const { root } = this;
    markHandled(root.logger?.[level]?.(...parts.map((part) => root.redact(part))));
  }

  /** Reports an error that cannot reach the caller. */
  report(what: string, cause: unknown): void {
    const error = new Error(`${what}: ${messageOf(cause)}`, { cause });
    this.log('error', [error.message]);
    this.root.reportFault(error);
  }

  protected reportFault(error: Error): void {
    if (!this.logger?.error) console.error(this.redact(error));
  }

  /** Takes hold of a stream that was returned in `scope`, unless the call has it already. */
  hold(returned: AsyncIterable<unknown>, scope: CallScope): CallStream {
    const known = this.streamOf(returned);
    if (known) return known;
    const stream = new CallStream(returned, scope);
    this.#streams = [...(this.#streams ?? []), stream];
    if (this.isOver) void stream.close(this.#ending);
    return stream;
  }

  streamOf(result: unknown): CallStream | undefined {
    return this.#streams?.find((stream) => stream.result === result || stream.original === result);
  }

  /** A position reaches the caller past the streams of middleware, so they have started too. */
  startStreams(): void {
    for (const stream of this.#streams ?? []) stream.tellStarted();
  }

  get hasHooks(): boolean {
    return this.#hooks !== undefined;
  }

  onEnd(hook: EndHook, scope: CallScope, isLast = false): void {
    this.#hooks ??= new EndHooks();
    this.#hooks.add(hook, scope, isLast);
    this.finishLateWork();
  }

  /** Before `next()` runs again: the hooks of the attempt that failed may hold a lock. */
  async endFailedAttempts(): Promise<void> {
    await this.#hooks?.run(undefined, (scope) => scope.find(({ failure }) => failure));
  }

  /** Runs `cleanUp` once the call is over, and `scope` is too. */
  afterEnd(scope: CallScope, cleanUp: () => void): void {
    this.#cleanUps ??= [];
    this.#cleanUps.push([scope, cleanUp]);
    this.finishLateWork();
  }

  /** Middleware may answer without waiting for `next()`, so a scope can outlast its call. */
  finishLateWork(): void {
    if (!this.isOver) return;
    void this.#hooks?.run(this.#ending, (scope) => this.#ending ?? !isPending(scope));
    for (const entry of this.#cleanUps?.splice(0) ?? []) {
      if (isPending(entry[0])) this.#cleanUps?.push(entry);
      else entry[1]();
    }
  }

  /** Runs a call from code or from a sibling, and ends it. A synchronous call stays synchronous. */
  run(work: () => unknown): unknown {
    let result: unknown;
    try {
      result = this.observation ? this.observation.run(work) : work();
    } catch (error) {
      addCaller(error, this, this.run);
      return this.#fail(error);
    }
    if (!isThenable(result)) return this.#succeed(result);
    const onRejected = (error: unknown): unknown => {
      addCaller(error, this, onRejected);
      return this.#fail(error);
    };
    const ended = Promise.resolve(result).then((value) => this.#succeed(value), onRejected);
    return this.#transaction?.watch(ended) ?? ended;
  }

  #fail(error: unknown): unknown {
    return andThen(this.end({ error }), throwIfFailed);
  }

  #succeed(result: unknown): unknown {
    const stream = isObject(result) ? this.streamOf(result) : undefined;
    if (stream) {
      const mustWrap = result !== stream.original || this.#hooks || this.#transaction?.hasSteps;
      if (mustWrap || stream.handOver()) {
        const items = this.endWith(stream, (ending) => this.end(ending));
        return mustWrap ? items : result;
      }
      this.returnedStream = stream;
    }
    const ended = this.end(undefined);
    if (!ended) return result;
    return andThen(ended, (ending) => {
      if (ending) void stream?.close(ending);
      throwIfFailed(ending);
      return result;
    });
  }

  /** Gives a stream to the caller. `end` runs when the stream is over. */
  endWith(
    stream: CallStream,
    end: (ending: Ending) => MaybePromise<Ending>,
  ): AsyncGenerator<unknown, unknown, undefined> {
    const caller = this.scope.parent?.state;
    this.returnedStream = stream;
    if (caller) {
      caller.#siblingStreams ??= new Set();
      caller.#siblingStreams.add(stream);
    }
    return stream.addEndStep((ending) => {
      if (caller) caller.#siblingStreams?.delete(stream);
      return end(ending);
    });
  }

  /** The call's own transaction, and not that of the method which called it. */
  get #transaction(): CallScope['transaction'] {
    const { transaction, parent } = this.scope;
    return transaction === parent?.transaction ? undefined : transaction;
  }

  /** Decides the outcome: closes the streams, rolls back on a failure, and runs the hooks. It never throws. */
  settle(ending: Ending): MaybePromise<Ending> {
    const closing = this.#closeStreams(ending);
    const transaction = this.#transaction;
    const hooks = this.#hooks;
    if (!hooks && !transaction) return ending;
    const mustWait = closing && (hooks || transaction?.hasSteps);
    const decide = (given: Ending): MaybePromise<Ending> =>
      transaction ? transaction.end(given) : given;
    const decided = mustWait ? closing.then(() => decide(ending)) : decide(ending);
    if (!hooks) return decided;
    return andThen(decided, async (before) => {
      const after = await hooks.run(before, (scope) => before ?? !isPending(scope));
      return before || !after ? after : decide(after);
    });
  }

  /** A stream from a sibling is the method's to keep, unless the call has failed. */
  #closeStreams(ending: Ending): Promise<unknown> | undefined {
    if (!this.#streams && !this.#siblingStreams) return undefined;
    const own = this.#streams?.filter((stream) => stream !== this.returnedStream) ?? [];
    const siblings = ending ? [...(this.#siblingStreams ?? [])] : [];
    return Promise.all([
      ...own.map((stream) => stream.close(ending)),
      ...siblings.map((stream) => stream.close(streamLeft())),
    ]);
  }

  /** Resolves once the source of each stream has been closed. It is undefined for a call without streams. */
  protected get streamsClosed(): Promise<unknown> | undefined {
    return this.#streams && Promise.all(this.#streams.map(({ closed }) => closed));
  }

  /** Ends the call, and gives the ending that its caller is to hear of. It never throws. */
  end(ending: Ending): MaybePromise<Ending> {
    const settled = this.settle(ending);
    if (settled instanceof Promise) return settled.then((final) => this.conclude(final));
    return this.conclude(settled);
  }

  /** Marks the call as over, once, without waiting for anything. */
  conclude(ending: Ending): Ending {
    if (this.isOver) return ending;
    this.isOver = true;
    this.#ending = ending;
    this.onOver(ending);
    if (this.#cleanUps) this.finishLateWork();
    return ending;
  }

  protected onOver(ending: Ending): void {
    this.tellObservers(ending);
  }

  protected tellObservers(ending: Ending): void {
    const { observation, root } = this;
    if (!ending || ending.isLeft) observation?.end(200, undefined);
    else
      observation?.end(
        statusOf(ending.error, this.isAbort(ending.error)),
        root.redact(ending.error),
      );
  }

  /** Whether an error only says that the call was aborted. */
  isAbort(error: unknown, scope = this.scope): boolean {
    const { aborted } = scope;
    return aborted !== undefined && (error === aborted.error || isAbortError(error));
  }
}
