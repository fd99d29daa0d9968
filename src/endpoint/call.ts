import type { CallLog } from '../core/declare/call.types.js';
import { abortError, type Ending } from '../core/errors/ending.js';
import { BadRequest, NotFound } from '../core/errors/errors.js';
import { ABORT_MS } from '../core/lifecycle/shutdown.js';
import { TrackedCall } from '../core/lifecycle/tracked-call.js';
import { CALLER_GAVE_UP, Observation } from '../core/observe/observers.js';
import type { Journal } from '../core/undo/undo.types.js';
import { encodeEventId } from '../core/values/event-ids.js';
import { infoOf } from './call-info.js';
import type { Caller, EndpointState, Invocation, Policy } from './endpoint.types.js';
import { explain, type Failure } from './errors/problems.js';
import { loggerFor, runGuarded } from './errors/reporting.js';
import { Secrets } from './secrets/secrets.js';
import { SHUTTING_DOWN, shuttingDown } from './shutdown.js';

/** The state of a call from outside. It adds secrets, and what the caller may know of an error. */
export class EndpointCall extends TrackedCall {
  /** A request that is refused before its parameters are read has only a caller. */
  readonly invocation: Caller & Partial<Invocation<unknown>>;
  readonly policy: Policy;
  /** Made when the first is met, so that a call without secrets pays nothing. */
  secrets: Secrets | undefined;
  /** The status that observers get for a success, unless the method has set one. */
  usualStatus = 200;
  /** A stream of raw bytes is a download, for which a shutdown waits as for any call. */
  isDownload = false;
  /** The API's own code has begun to run. Until then, any error is mcbain's. */
  hasStarted = false;
  /** The last id that the call's stream has given, as it travels. */
  eventId: string | undefined;
  onPosition: (() => void) | undefined;
  readonly #endpoint: EndpointState;
  #logger: Partial<CallLog> | undefined;
  #siblingErrors: Set<unknown> | undefined;
  #explained: { readonly error: unknown; readonly failure: Failure } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #answerNow: ((failure: Failure) => void) | undefined;
  #gaveUpWith: Failure | undefined;
  #hasPlace = false;

  constructor(endpoint: EndpointState, method: string, invocation: EndpointCall['invocation']) {
    super(method, invocation.transport ?? endpoint.policy.transport, invocation);
    this.invocation = invocation;
    this.policy = endpoint.policy;
    this.secrets = invocation.secrets;
    this.scope.isReverting = invocation.isReverting ?? false;
    this.#endpoint = endpoint;
  }

  protected override makeId(): string {
    return this.invocation.id ?? super.makeId();
  }

  get route(): string | undefined {
    return this.invocation.route;
  }

  protected override get logger(): Partial<CallLog> | undefined {
    const { serverLog } = this.invocation;
    if (!serverLog) return super.logger;
    this.#logger ??= loggerFor(serverLog, () => infoOf(this));
    return this.#logger;
  }

  override get hasRemoteCaller(): boolean {
    return !this.policy.isTrusted;
  }

  override get isCompletion(): boolean {
    return this.invocation.completing !== undefined;
  }

  override get isStream(): boolean {
    return super.isStream && !this.isDownload;
  }

  override get takesStatus(): boolean {
    return this.invocation.takesStatus ?? false;
  }

  override get maxNesting(): number | undefined {
    return this.policy.maxNesting;
  }

  override get journal(): Journal | undefined {
    return this.invocation.journal;
  }

  override noteParams(method: string, params: unknown, stage: 'given' | 'validated'): void {
    const { hasSecrets, schema } = this.#endpoint.findAny(method);
    if (!hasSecrets) return;
    this.secrets ??= new Secrets();
    if (stage === 'given') this.secrets.collectGiven(params, schema);
    else this.secrets.collectValidated(params, schema);
  }

  override noteSiblingError(error: unknown): void {
    if (!(error instanceof NotFound || error instanceof BadRequest)) return;
    this.#siblingErrors ??= new Set();
    this.#siblingErrors.add(error);
  }

  override noteEventId(id: string, isPosition: boolean): void {
    this.eventId = encodeEventId(id);
    if (isPosition) this.onPosition?.();
  }

  /** Whether the error says that a method, and not its caller, made a bad call. */
  blamesMethod(error: unknown): boolean {
    return this.#siblingErrors?.has(error) ?? false;
  }

  /** Whether an error came from the API's own code, and is none that mcbain made for this call. */
  isUndeclared(error: unknown): boolean {
    return this.hasStarted && !this.#endpoint.backend.declares?.(error, this.method);
  }

  /** Whether it is certain that no callback has run for this call, which fails with `error`, or will. */
  hasNotRun(error: unknown): boolean {
    // An error that is explained apart from any method may come after a call.
    if (!this.hasStarted) return this.method !== '';
    const { backend } = this.#endpoint;
    if (backend.isRemote) return backend.provesNotRun?.(error) ?? false;
    // The signal aborts if the call is given up while the rest of it is still under way.
    const { signal } = this.innermost ?? this.scope;
    return !(this.hasCalledBack || signal.aborted);
  }

  override redact(value: unknown): unknown {
    return this.secrets ? this.secrets.redactValue(value) : value;
  }

  /** Tells the API's owner of a fault that the caller is not shown. */
  tellOwner(fault: unknown): void {
    const shown = this.redact(fault);
    void runGuarded(() => this.invocation.onFault?.(shown, infoOf(this)));
  }

  protected override reportFault(error: Error): void {
    if (this.invocation.onFault) this.tellOwner(error);
    else super.reportFault(error);
  }

  /** What the caller may know of an error. A fault is reported once, however often this is asked. */
  explain(error: unknown): Failure {
    if (!this.#explained || !Object.is(this.#explained.error, error))
      this.#explained = { error, failure: explain(error, this) };
    return this.#explained.failure;
  }

  /** Takes one of the places for calls in flight until the call is over, or throws. */
  takePlace(): void {
    this.#endpoint.places.take();
    this.#hasPlace = true;
  }

  /** Starts the clock and the spans, if there are observers. */
  observe(): void {
    const { observers, isOffered } = this.#endpoint;
    if (observers.length === 0) return;
    const { method, transport, invocation } = this;
    const start = { method, transport, exists: isOffered(method), headers: invocation.headers };
    this.observation = new Observation(observers, start, this);
  }

  protected override tellObservers(ending: Ending): void {
    const { invocation } = this;
    const failure = ending && !ending.isLeft ? this.explain(ending.error) : undefined;
    // Completion is no call, but a log must show a stranger who tries passwords through it.
    if (invocation.completing && failure && this.hasRemoteCaller) this.observe();
    if (failure) this.observation?.end(failure.loggedStatus, failure.loggedError());
    else if (ending && invocation.signal?.aborted) this.observation?.end(CALLER_GAVE_UP, undefined);
    else this.observation?.end(invocation.status ?? this.usualStatus, undefined);
  }

  protected shutdownError(): Error {
    return abortError(SHUTTING_DOWN.detail);
  }

  /** What the caller is waiting for, unless a shutdown gives up on the call first. `work` never rejects. */
  unlessGivenUp<TValue>(work: Promise<TValue>): Promise<TValue | Failure> {
    return new Promise((resolve) => {
      this.#answerNow = resolve;
      if (this.#gaveUpWith) resolve(this.#gaveUpWith);
      void work.then(resolve);
    });
  }

  #giveUp(): void {
    this.#gaveUpWith ??= explain(shuttingDown(), this);
    this.#answerNow?.(this.#gaveUpWith);
  }

  override interrupt(): void {
    // A command line waits for its own call, however long its rollback takes.
    if (this.hasRemoteCaller && !this.isOver)
      this.#timer = setTimeout(() => this.#giveUp(), ABORT_MS);
    super.interrupt();
  }

  cutOff(ms: number): boolean {
    if (this.isOver) return false;
    const why = `it had not ended ${ms} ms after its abort, so its work may be half done`;
    this.tellOwner(
      new Error(`The shutdown cut off ${this.invocation.label ?? this.method}: ${why}`),
    );
    if (this.hasRemoteCaller) this.#giveUp();
    this.conclude({ error: shuttingDown() });
    return true;
  }

  protected override onOver(ending: Ending): void {
    if (this.#timer) clearTimeout(this.#timer);
    if (this.#hasPlace) this.#endpoint.places.release();
    super.onOver(ending);
  }
}
