/** The one way in: the path of every call from outside, whichever transport carried it. */

import type { CallOptions } from '../core/declare/call.types.js';
import { isThenable } from '../core/specs/node.js';
import { isAsyncIterable, isHash } from '../core/specs/type-guards.js';
import type { Backend, Invocation, Policy } from './endpoint.types.js';
import { decodeInput } from './input.js';
import { encodeResult, encodeStream } from './output.js';
import { explain } from './problems.js';
import { Secrets } from './secrets.js';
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
  readonly log: CallOptions['log'];
  readonly progress: CallOptions['progress'];
  readonly '~journal': CallOptions['~journal'];
  readonly '~reverting': CallOptions['~reverting'];

  constructor(invocation: Invocation<unknown>, context: unknown, secrets: Secrets | undefined) {
    const { log, progress } = invocation;
    this.invocation = invocation;
    this.context = context as object | undefined; // each front end's types ask for an object
    this.dryRun = invocation.dryRun;
    this.log = secrets && log ? secrets.guardLog(log) : log;
    this.progress = secrets && progress ? secrets.guardProgress(progress) : progress;
    this['~journal'] = invocation['~journal'];
    this['~reverting'] = invocation['~reverting'];
  }

  get signal(): AbortSignal | undefined {
    return this.invocation.signal;
  }

  get setExitCode(): (code: number) => void {
    return (code) => this.invocation.setExitCode?.(code);
  }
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
  let { secrets } = invocation;
  try {
    const target = find(invocation.method);
    if (target.hasSecrets) secrets ??= new Secrets();

    let params = decodeInput(invocation.input, target, policy);
    if (target.hasSecrets) secrets?.collect(params, target.schema);
    if (invocation.afterDecode) {
      params = await invocation.afterDecode(params);
      if (target.hasSecrets) secrets?.collect(params, target.schema);
    }

    const context = invocation.context?.(params);
    const options = new InvocationOptions(
      invocation,
      isThenable(context) ? await context : context,
      secrets,
    );

    const { method, completing } = invocation;
    const start = (): unknown =>
      completing
        ? backend.complete({ method, ...completing, params: isHash(params) ? params : {} }, options)
        : backend.call(method, params, options);
    const returned = invocation.around ? invocation.around(start) : start();
    const result = isThenable(returned) ? await returned : returned;

    if (invocation.deliver) return await invocation.deliver(result);
    return target.method.stream && isAsyncIterable(result)
      ? encodeStream(result, (error) => explain(error, policy, invocation, secrets))
      : encodeResult(result);
  } catch (error) {
    return explain(error, policy, invocation, secrets);
  }
}
