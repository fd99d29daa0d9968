/** The life of what `setup` makes, such as a connection pool: opened once, and closed after the last call. */

import { extendContext, markShared } from '../call/context.js';
import type { AnySetup } from '../declare/setup.types.js';
import { McBainError } from '../errors/errors.js';
import { DefinitionError } from '../errors/faults.js';
import { messageOf } from '../errors/thrown.js';
import { markHandled } from '../values/promises.js';

type Closer = () => unknown;

/** Runs each, last first, even if one fails. Returns their errors. */
async function runClosers(closers: Closer[]): Promise<unknown[]> {
  const errors: unknown[] = [];
  for (let close = closers.pop(); close; close = closers.pop()) {
    try {
      await close();
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}

const logCloseErrors = (errors: readonly unknown[]): void => {
  for (const error of errors) console.error('A function given to onClose failed:', error);
};

export function closedError(api: string): McBainError {
  return new McBainError(`${api} has been closed`, { status: 503, code: 'ServiceUnavailable' });
}

export class Lifecycle {
  /** Whether `setup` has succeeded. */
  isOpen = false;
  readonly #name: string;
  readonly #setup: AnySetup | undefined;
  #context: object | undefined;
  #closers: Closer[] = [];
  #opening: Promise<void> | undefined;
  #closing: Promise<void> | undefined;

  constructor(name: string, setup: AnySetup | undefined) {
    this.#name = name;
    this.#setup = setup;
  }

  /** Runs `setup`, once however many ask at a time. After a failure, the next to ask tries again. */
  open(
    env: object = globalThis.process?.env ?? {},
    hostArguments: readonly unknown[] = [],
  ): Promise<void> {
    this.#opening ??= this.#runSetup(env, hostArguments).catch((error) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  async #runSetup(env: object, hostArguments: readonly unknown[]): Promise<void> {
    if (this.#closing) throw closedError(this.#name);
    const closers: Closer[] = [];
    let hasFailed = false;
    const onClose = (close: Closer): void => {
      if (typeof close !== 'function')
        throw new DefinitionError(
          `API ${this.#name}: onClose takes a function, such as () => db.close().`,
        );
      closers.push(close);
      // Something may be opened too late: after a parallel step has failed, or after closing.
      if (hasFailed || (this.isOpen && this.#closers !== closers))
        markHandled(runClosers(closers).then(logCloseErrors));
    };
    try {
      const context = await this.#setup?.({ env, onClose }, ...hostArguments);
      if (context !== undefined && (typeof context !== 'object' || context === null))
        throw new DefinitionError(
          `API ${this.#name}: setup must return an object, such as { db }, or nothing.`,
        );
      this.#context = context && markShared(context);
      this.#closers = closers;
      this.isOpen = true;
    } catch (error) {
      logCloseErrors(await runClosers(closers));
      hasFailed = true;
      throw error;
    }
  }

  /** What `setup` made. */
  get context(): object | undefined {
    return this.#context;
  }

  /** What `setup` made, with a front end's own context on top. Each call gets a copy. */
  contextWith(own: object | null | undefined): object | undefined {
    return this.#context ? extendContext(this.#context, own ?? {}) : (own ?? undefined);
  }

  /** Runs what `onClose` registered, once. */
  close(): Promise<void> {
    this.#closing ??= this.#runClosers();
    return this.#closing;
  }

  async #runClosers(): Promise<void> {
    await this.#opening?.catch(() => {}); // whoever opened it is told why that failed
    const errors = await runClosers(this.#closers);
    this.#closers = [];
    if (errors.length === 1) throw errors[0];
    if (errors.length > 1) throw new AggregateError(errors, errors.map(messageOf).join('; '));
  }
}
