/** The one way in: the path of every call from outside, whichever transport carried it. */

import type { CallOptions } from '../core/declare/call.types.js';
import { watchStream } from '../core/dispatch/call-end.js';
import type { Lifecycle } from '../core/dispatch/lifecycle.js';
import { CALLER_GAVE_UP, notify, now, type Observer } from '../core/dispatch/observers.js';
import { isThenable } from '../core/specs/node.js';
import { isAsyncIterable, isHash } from '../core/values/type-guards.js';
import { CallRecord } from './call-record.js';
import { chunksOf, Download, downloadInfoOf, isWholeBytes } from './download.js';
import type { Backend, Caller, Invocation, Policy } from './endpoint.types.js';
import { decodeInput } from './input.js';
import { InvocationOptions } from './invocation-options.js';
import { jsonFor } from './json.js';
import { encodeStream, explainSafely } from './output.js';
import { explain, type Failure } from './problems.js';
import type { Resources } from './resources.js';
import type { Target } from './targets.js';
import { readUploads } from './uploads.js';

/** What the calls of one endpoint share. */
export interface Entrance {
  readonly backend: Backend;
  readonly policy: Policy;
  /** Only an API with `setup` has them. */
  readonly resources: Resources | undefined;
  readonly observers: readonly Observer[];
  /** Finds a method that is on offer. */
  find(fullName: string): Target;
  findAny(fullName: string): Target;
}

/** Runs the call, and delivers or encodes its result. A stream is encoded later, as it is read. */
function runAndEncode(
  backend: Backend,
  invocation: Invocation<unknown>,
  params: unknown,
  options: CallOptions,
): unknown {
  const { method, completing } = invocation;
  const start = (): unknown =>
    completing
      ? backend.complete({ method, ...completing, params: isHash(params) ? params : {} }, options)
      : backend.call(method, params, options);
  const finish = (result: unknown): unknown => {
    if (invocation.deliver) return invocation.deliver(result);
    if (result === undefined || isAsyncIterable(result)) return result;
    return isWholeBytes(result) && invocation.takesBytes ? result : jsonFor(result, invocation);
  };
  const returned = invocation.around ? invocation.around(start) : start();
  return isThenable(returned) ? returned.then(finish) : finish(returned);
}

/** Tells the observers how a call from outside ended. `started` is a value of `now()`. */
export function report(
  { observers, policy }: Entrance,
  method: string,
  { transport = policy.transport }: Caller,
  started: number,
  ending: Failure | number,
): void {
  if (typeof ending === 'number') notify(observers, method, transport, started, ending, undefined);
  else notify(observers, method, transport, started, ending.loggedStatus, ending.loggedError());
}

/**
 * Finds the method, decodes its parameters, builds the context, runs the call and encodes the
 * result. An error at any step comes back as a `Failure`, which holds what the caller may know.
 * A step is awaited only if it must be, since each wait slows a short call.
 */
export async function invoke(
  entrance: Entrance,
  invocation: Invocation<unknown>,
): Promise<unknown> {
  const { backend, policy, find, resources } = entrance;
  const { method, completing } = invocation;
  const isObserved = entrance.observers.length > 0 && !completing;
  const started = isObserved ? now() : 0;
  const record = new CallRecord(entrance.findAny, invocation.secrets, policy.maxNesting);
  let entered: Lifecycle | undefined;

  function end(failure: Failure | undefined, usualStatus = 200): void {
    if (isObserved)
      report(entrance, method, invocation, started, failure ?? invocation.status ?? usualStatus);
    entered?.leave();
  }

  try {
    const target = find(method);
    let params = decodeInput(invocation.input, target, policy);
    if (invocation.input.hasFiles) params = await readUploads(params, target.schema);
    record.sawParams(method, params, 'given');
    if (invocation.afterDecode) {
      params = await invocation.afterDecode(params);
      record.sawParams(method, params, 'given');
    }

    // A completer is not given the context, so only middleware makes Tab wait for `setup`.
    if (resources && (!completing || target.method.middleware)) {
      resources.lifecycle.enter();
      entered = resources.lifecycle;
      if (!entered.isOpen) await resources.open(invocation.hostArguments);
    }
    const made = invocation.context?.(params);
    const own = (isThenable(made) ? await made : made) as object | undefined; // as each front end's types ask
    const context = entered ? entered.contextWith(own) : own;

    // Encoding is part of the transaction: a caller who is told of a failure finds nothing changed.
    const returned = backend.transact(
      method,
      new InvocationOptions(invocation, context, record),
      (options) => runAndEncode(backend, invocation, params, options),
    );
    const outcome = isThenable(returned) ? await returned : returned;
    if (invocation.deliver || !(isWholeBytes(outcome) || isAsyncIterable(outcome))) {
      end(undefined, outcome === undefined && !invocation.deliver ? 204 : 200);
      return outcome;
    }

    let failure: Failure | undefined;
    const items = encodeStream(
      isWholeBytes(outcome) ? chunksOf(outcome) : outcome,
      (error) => {
        failure = explain(error, policy, invocation, record);
        return failure;
      },
      invocation,
    );
    const onEnd = (): void => end(failure, invocation.signal?.aborted ? CALLER_GAVE_UP : 200);
    const watched = isObserved || entered ? watchStream(items, onEnd) : items;
    const info = invocation.takesBytes && downloadInfoOf(outcome, target.returnsBytes);
    return info ? new Download(info, watched) : watched;
  } catch (error) {
    const failure = explainSafely(error, (thrown) => explain(thrown, policy, invocation, record));
    end(failure);
    return failure;
  }
}
