/** Opens and closes what an API's `setup` makes, for a front end. */

import { messageOf } from '../core/errors/thrown.js';
import { Lifecycle } from '../core/lifecycle/lifecycle.js';
import { isObject, propertyOf } from '../core/values/type-guards.js';
import type { Backend, Policy } from './endpoint.types.js';

/** Whatever was thrown, it is the API's fault, and no answer to the caller who happened to come first. */
function blame(what: string, cause: unknown): Error {
  // A refused connection to a name with several addresses has a code, but no message.
  const reason = messageOf(cause) || String(propertyOf(cause, 'code') ?? cause);
  return new Error(`${what} failed: ${reason}`, { cause });
}

export class Resources {
  readonly lifecycle: Lifecycle;
  /** Whether `setup` has ever failed. */
  hasFailed = false;
  readonly #name: string;
  readonly #env: object | undefined;

  constructor({ outline, setup }: Backend, { env }: Policy) {
    this.lifecycle = new Lifecycle(outline.name, setup);
    this.#name = outline.name;
    this.#env = env;
  }

  /** A Worker's second argument holds its variables and bindings. Other runtimes pass other things there. */
  open(hostArguments: readonly unknown[] = []): Promise<void> {
    const [bindings] = hostArguments;
    const env = this.#env ?? globalThis.process?.env;
    return this.lifecycle
      .open(isObject(bindings) ? { ...env, ...bindings } : env, hostArguments)
      .catch((cause) => {
        this.hasFailed = true;
        throw blame(`The setup of ${this.#name}`, cause);
      });
  }

  close(): Promise<void> {
    return this.lifecycle
      .close()
      .catch((cause) => Promise.reject(blame(`Closing ${this.#name}`, cause)));
  }
}
