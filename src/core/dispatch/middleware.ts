import type { CallOptions } from '../declare/call.types.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import { DefinitionError } from '../errors/faults.js';
import { messageOf } from '../errors/thrown.js';
import { isThenable } from '../specs/node.js';
import { ActiveCall } from './call.js';
import { withOptions } from './changed-options.js';
import { extendContext } from './context.js';
import { handledRejection, markHandled } from './handed-out.js';
import type { MountedMethod, Runner } from './mounted.types.js';
import { isAsyncGenerator, withItemChecks } from './stream.js';

/** Implements `MiddlewareCall`. */
class ActiveMiddlewareCall extends ActiveCall {
  readonly params: unknown;

  constructor(mounted: MountedMethod, options: CallOptions | undefined, params: unknown) {
    super(mounted, options);
    this.params = params;
  }
}

interface Chain {
  readonly mounted: MountedMethod;
  readonly layers: readonly AnyMiddleware[];
  readonly run: Runner;
}

/** For middleware that calls `next()` and returns nothing, as it would in Express. */
function logLostError(inner: Promise<unknown>, call: ActiveCall): void {
  const log = (error: unknown): void =>
    call.log.error(
      `Middleware of ${call.method} did not return next(), which failed: ${messageOf(error)}`,
    );
  markHandled(inner.then(undefined, log));
}

const NO_RESULT = Symbol('no result');

/** The state of one call as it passes through its middleware. */
class Passage {
  /** What the method itself returned, once it has. */
  result: unknown = NO_RESULT;
  /** The last promise that was made already settled, from `result` or from an error. */
  settled: Promise<unknown> | undefined;
  isRejected = false;
  readonly #chain: Chain;
  readonly #params: unknown;

  constructor(chain: Chain, params: unknown) {
    this.#chain = chain;
    this.#params = params;
  }

  /** Never throws: middleware always gets a promise from `next`. */
  enter(depth: number, options: CallOptions | undefined): Promise<unknown> {
    const middleware = this.#chain.layers[depth];
    return middleware ? this.#runLayer(middleware, depth, options) : this.#runMethod(options);
  }

  #fail(thrown: unknown): Promise<unknown> {
    this.isRejected = true;
    this.settled = handledRejection(thrown);
    return this.settled;
  }

  #runMethod(options: CallOptions | undefined): Promise<unknown> {
    let result: unknown;
    try {
      result = this.#chain.run(this.#params, options);
    } catch (error) {
      return this.#fail(error);
    }
    if (isThenable(result))
      return Promise.resolve(result).then((value) => {
        this.result = value;
        return value;
      });
    this.result = result;
    this.isRejected = false;
    this.settled = Promise.resolve(result);
    return this.settled;
  }

  #runLayer(
    middleware: AnyMiddleware,
    depth: number,
    options: CallOptions | undefined,
  ): Promise<unknown> {
    const { mounted } = this.#chain;
    let inner: Promise<unknown> | undefined;
    let returned: unknown;
    let hasReturned = false;
    const next = (given?: CallOptions): Promise<unknown> => {
      if (inner) throw new DefinitionError(`Middleware of ${mounted.name} called next() twice.`);
      const context = given?.context && extendContext(options?.context, given.context);
      inner = this.enter(depth + 1, context ? withOptions(options, { context }) : options);
      return hasReturned && inner !== this.settled ? markHandled(inner) : inner;
    };
    const call = new ActiveMiddlewareCall(mounted, options, this.#params);
    try {
      // The class and the closure are the untyped implementations of MiddlewareCall and Next.
      returned = middleware(call as never, next as never);
    } catch (error) {
      returned = this.#fail(error);
    }
    hasReturned = true;
    // Middleware may await next() late or never. If it returns that promise, its caller awaits it.
    if (inner && returned === undefined) logLostError(inner, call);
    else if (inner !== returned && inner !== this.settled) markHandled(inner);
    // Middleware that is itself a generator calls next() only once it is read.
    if (!(returned instanceof Promise) && isAsyncGenerator(returned))
      returned = withItemChecks(returned, (item) => item, options);
    const outcome = returned instanceof Promise ? returned : Promise.resolve(returned);
    call.endsWith(outcome);
    return outcome;
  }
}

/**
 * Runs a method inside its middleware, outermost first. If middleware replaces the method's
 * result, the replacement goes through `checkSubstitute`. If the method is synchronous and each
 * layer just returns `next()`, its result is returned with no promise.
 */
export function withMiddleware(
  mounted: MountedMethod,
  layers: readonly AnyMiddleware[],
  run: Runner,
  checkSubstitute: (result: unknown, options: CallOptions | undefined) => unknown,
): Runner {
  const chain = { mounted, layers, run };
  return (params, options) => {
    const passage = new Passage(chain, params);
    const outcome = passage.enter(0, options);
    if (outcome === passage.settled && !passage.isRejected) return passage.result;
    return outcome.then((result) =>
      Object.is(passage.result, result) ? result : checkSubstitute(result, options),
    );
  };
}
