import { abortError, type Ending, type Failed, streamLeft } from '../errors/ending.js';
import { hasId, isPosition } from '../values/event-ids.js';
import type { MaybePromise } from '../values/promises.js';
import { captureAsyncContext } from './async-context.js';
import type { CallScope } from './scope.js';
import { isBareIterator, type StreamSource, sourceOf } from './stream-source.js';

type Items = AsyncGenerator<unknown, unknown, undefined>;

/**
 * A stream that a callback or middleware has returned, in the hold of its call. Checks, encoding,
 * rollback and the end of the call are all steps of this one object, so closing it always reaches
 * the source. It pulls an item only when its reader asks, in the async context of the call.
 */
export class CallStream {
  /** What was returned. */
  readonly original: AsyncIterable<unknown>;
  /** Resolves once the source has been closed, if it had to be. A stuck generator never is. */
  closed: Promise<unknown> | undefined;
  readonly #scope: CallScope;
  readonly #source: StreamSource;
  readonly #inContext = captureAsyncContext();
  readonly #itemSteps: ((item: unknown) => unknown)[] = [];
  readonly #forgetAbort: (() => void) | undefined;
  #items: Items | undefined;
  #ended: Promise<Ending>;
  #startEnding: ((ending: MaybePromise<Ending>) => void) | undefined;
  /** Ends the pull that is pending, if one is. */
  #endPull: ((step: undefined) => void) | undefined;
  #onStarted: (() => void) | undefined;
  #isExhausted = false;
  #isHandedOver = false;
  #hasThrown = false;

  constructor(original: AsyncIterable<unknown>, scope: CallScope) {
    this.original = original;
    this.#scope = scope;
    this.#source = sourceOf(original);
    this.#ended = new Promise((resolve) => {
      this.#startEnding = resolve;
    });
    this.#forgetAbort = scope.onAbort((error) => this.#stop({ error }));
    if (isBareIterator(original)) this.#items = this.#createItems();
  }

  /** The generator that gives the items, after each step. */
  get items(): Items {
    this.#items ??= this.#createItems();
    return this.#items;
  }

  /** What middleware and a caller in code get. They may need the methods of, say, a Node stream, so that is wrapped only if it must be. */
  get result(): AsyncIterable<unknown> {
    return this.#items ?? this.original;
  }

  /** Adds a step that each item passes. It may be async, and what it throws ends the stream. */
  map(step: (item: unknown) => unknown): Items {
    this.#itemSteps.push(step);
    return this.items;
  }

  /** Adds a step that runs once the source is closed, and before the reader hears of the end. */
  addEndStep(step: (ending: Ending) => MaybePromise<Ending>): Items {
    this.#ended = this.#ended.then(step);
    return this.items;
  }

  /** Calls `listener` at the first item, or once none will pass here. */
  onceStarted(listener: () => void): void {
    const earlier = this.#onStarted;
    this.#onStarted = () => {
      earlier?.();
      listener();
    };
    if (!this.#isOpen()) this.tellStarted();
  }

  tellStarted(): void {
    this.#onStarted?.();
    this.#onStarted = undefined;
  }

  /** Leaves the original to a caller in code. Returns whether its end can still be seen, as that of a Node stream can. */
  handOver(): boolean {
    this.#isHandedOver = true;
    this.tellStarted();
    if (!this.#source.onClose) this.#forgetAbort?.();
    this.#source.onClose?.((ending) => {
      this.#isExhausted = !ending;
      void this.close(ending);
    });
    return this.#source.onClose !== undefined;
  }

  /** Ends the stream, unless it is over. Resolves to its ending once every step has run. */
  async close(ending: Ending): Promise<Ending> {
    this.#stop(ending);
    const final = await this.#ended;
    // The method may have tied other work to its signal.
    if (!this.#isExhausted) this.#scope.abort(abortError('The stream has been closed'));
    return final;
  }

  #isOpen(): boolean {
    return this.#startEnding !== undefined;
  }

  #stop(ending: Ending): void {
    const startEnding = this.#startEnding;
    if (!startEnding) return;
    this.#startEnding = undefined;
    this.tellStarted();
    this.#forgetAbort?.();
    // A generator that is waiting cannot be closed, but it may be watching its signal.
    if (this.#endPull) this.#scope.abort(abortError('The stream has been closed'));
    this.#endPull?.(undefined);
    startEnding(this.#isExhausted ? ending : this.#closeSource(ending));
  }

  #closeSource(ending: Ending): MaybePromise<Ending> {
    const told = this.#isHandedOver && !ending?.isLeft ? ending?.error : undefined;
    const closing = this.#inContext(() => this.#source.close(told)).then(
      () => ending,
      (error): Ending => (ending?.isLeft ? { error } : ending),
    );
    this.closed = closing;
    // A rollback must not start while the generator is still making a change.
    return !this.#scope.aborted || this.#scope.transaction?.hasSteps ? closing : ending;
  }

  /** Resolves to undefined if the stream is stopped first. */
  async #pull(): Promise<IteratorResult<unknown> | undefined> {
    try {
      return await new Promise((resolve, reject) => {
        this.#endPull = resolve;
        this.#inContext(() => this.#source.next()).then(resolve, reject);
      });
    } finally {
      this.#endPull = undefined;
    }
  }

  async *#read(): Items {
    let ending: Ending;
    try {
      while (this.#isOpen()) {
        const step = await this.#pull();
        this.#isExhausted = Boolean(step?.done);
        if (!step || step.done) break;
        this.tellStarted();
        let item = step.value;
        if (hasId(item)) {
          const { state } = this.#scope;
          state.noteEventId(item.id, isPosition(item));
          if (isPosition(item)) {
            state.startStreams();
            continue;
          }
          item = item.item;
        }
        for (const map of this.#itemSteps) item = await map(item);
        if (this.#isOpen()) yield item;
      }
    } catch (error) {
      ending = { error };
    }
    return this.#throwOnce(await this.close(ending));
  }

  #throwOnce(ending: Ending): void {
    if (!ending || ending.isLeft || this.#hasThrown) return;
    this.#hasThrown = true;
    throw ending.error;
  }

  /** A generator's own `return` and `throw` do nothing before its first item, and wait while it is quiet. */
  #createItems(): Items {
    const items = this.#read();
    const finish = items.return.bind(items);
    const leave = async (failed: Failed, value?: unknown): Promise<IteratorResult<unknown>> => {
      const ending = await this.close(failed);
      const last = await finish(value);
      // A reader that leaves after an abort needs no word of it.
      if (ending?.error !== this.#scope.aborted?.error) this.#throwOnce(ending);
      return last;
    };
    items.return = (value) => leave(streamLeft(), value);
    items.throw = (error) => leave({ error }).then(() => Promise.reject(error));
    return items;
  }
}
