/** The one way in: the path of every call from outside, whichever transport carried it. */

import type { CallOptions } from '../core/declare/call.types.js';
import { isThenable } from '../core/specs/node.js';
import { isAsyncIterable, isHash } from '../core/specs/type-guards.js';
import { CallRecord } from './call-record.js';
import type { Backend, Invocation, Policy } from './endpoint.types.js';
import { decodeInput } from './input.js';
import { encodeResult, encodeStream } from './output.js';
import { explain } from './problems.js';
import type { Target } from './targets.js';

/** What the calls of one endpoint share. */
interface Entrance {
  readonly backend: Backend;
  readonly policy: Policy;
  find(fullName: string): Target;
}

/** The options that the method runs with. Its fields are public, since the core inherits from it. */
class InvocationOptions implements CallOptions {
  readonly invocation: Invocation<unknown>;
  readonly context: object | undefined;
  readonly dryRun: CallOptions['dryRun'];
  readonly '~witness': CallRecord;
  readonly '~journal': CallOptions['~journal'];
  readonly '~reverting': CallOptions['~reverting'];

  constructor(invocation: Invocation<unknown>, context: unknown, record: CallRecord) {
    this.invocation = invocation;
    this.context = context as object | undefined; // each front end's types ask for an object
    this.dryRun = invocation.dryRun;
    this['~witness'] = record;
    this['~journal'] = invocation['~journal'];
    this['~reverting'] = invocation['~reverting'];
  }

  get signal(): AbortSignal | undefined {
    return this.invocation.signal;
  }

  get log(): CallOptions['log'] {
    return this['~witness'].redactLog(this.invocation.log);
  }

  get progress(): CallOptions['progress'] {
    return (progress) => this.invocation.progress?.(this['~witness'].redactProgress(progress));
  }

  get setExitCode(): CallOptions['setExitCode'] {
    return (code) => this.invocation.setExitCode?.(code);
  }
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
    return isAsyncIterable(result) ? result : encodeResult(result);
  };
  const returned = invocation.around ? invocation.around(start) : start();
  return isThenable(returned) ? returned.then(finish) : finish(returned);
}

/**
 * Finds the method, decodes its parameters, builds the context, runs the call and encodes the
 * result. An error at any step comes back as a `Failure`, which holds what the caller may know.
 * A step is awaited only if it must be, since each wait slows a short call.
 */
export async function invoke(
  { backend, policy, find }: Entrance,
  invocation: Invocation<unknown>,
): Promise<unknown> {
  const { method } = invocation;
  const record = new CallRecord(find, invocation.secrets);
  try {
    let params = decodeInput(invocation.input, find(method), policy);
    record.sawParams(method, params, 'given');
    if (invocation.afterDecode) {
      params = await invocation.afterDecode(params);
      record.sawParams(method, params, 'given');
    }

    const made = invocation.context?.(params);
    const context = isThenable(made) ? await made : made;

    // Encoding is part of the transaction: a caller who is told of a failure finds nothing changed.
    const returned = backend.transact(
      method,
      new InvocationOptions(invocation, context, record),
      (options) => runAndEncode(backend, invocation, params, options),
    );
    const outcome = isThenable(returned) ? await returned : returned;
    return !invocation.deliver && isAsyncIterable(outcome)
      ? encodeStream(
          outcome,
          (error) => explain(error, policy, invocation, record),
          invocation.signal,
        )
      : outcome;
  } catch (error) {
    return explain(error, policy, invocation, record);
  }
}
