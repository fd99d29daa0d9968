import type { AnyMethod } from '../declare/method.types.js';
import type { CallOptions } from './call.types.js';
import type { Route } from './route.types.js';

/** Runs a sibling. It is passed in because running a method in turn needs this class. */
export type CallSibling = (
  call: ActiveCall,
  target: string | AnyMethod,
  params: unknown,
) => unknown;

const NO_CONTEXT = Object.freeze({});

/** The run-time half of `Call`. Most callbacks never look at it, so everything is made on demand. */
export class ActiveCall {
  readonly route: Route;
  readonly options: CallOptions | undefined;
  readonly #callSibling: CallSibling;
  #signal: AbortSignal | undefined;

  constructor(route: Route, options: CallOptions | undefined, callSibling: CallSibling) {
    this.route = route;
    this.options = options;
    this.#callSibling = callSibling;
  }

  get method(): string {
    return this.route.name;
  }

  get context(): object {
    return this.options?.context ?? NO_CONTEXT;
  }

  get signal(): AbortSignal {
    // One for each call, since listeners would pile up on a shared one.
    this.#signal ??= this.options?.signal ?? new AbortController().signal;
    return this.#signal;
  }

  get call(): (target: string | AnyMethod, params?: unknown) => unknown {
    return (target, params) => this.#callSibling(this, target, params);
  }
}
