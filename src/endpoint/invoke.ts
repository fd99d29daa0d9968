/** The one way in: the path of every call from outside, whichever transport carried it. */

import { inOwnAsyncContext } from '../core/call/async-context.js';
import { isHash, isThenable } from '../core/values/type-guards.js';
import { EndpointCall } from './call.js';
import type { EndpointState, Invocation } from './endpoint.types.js';
import { decodeInput } from './input/decode.js';
import { refuseDotSegments } from './input/dot-segments.js';
import { attachStream } from './input/streamed.js';
import { readUploads } from './input/uploads.js';
import { deliver, encode } from './output/encode.js';
import { shuttingDown } from './shutdown.js';

/**
 * Finds the method, decodes its parameters, builds the context, runs the call and encodes the
 * result. An error at any step comes back as a `Failure`, which holds what the caller may know.
 * A step is awaited only if it must be, since each wait slows a short call.
 */
async function run(
  { backend, policy, find, resources, shutdown }: EndpointState,
  invocation: Invocation<unknown>,
  call: EndpointCall,
): Promise<unknown> {
  const { method, completing } = invocation;
  try {
    if (invocation.input.streamed) attachStream(invocation.input.streamed, call, backend);
    if (shutdown.isRefusing) throw shuttingDown();
    call.takePlace();
    call.enter(shutdown);
    const target = find(method);
    let params = decodeInput(invocation.input, target, policy);
    if (invocation.input.hasFiles) params = await readUploads(params, target.schema);
    call.noteParams(method, params, 'given');
    if (!policy.isTrusted && !completing)
      refuseDotSegments(target.pathNames, invocation.input.path, params);
    if (invocation.afterDecode) {
      params = await invocation.afterDecode(params);
      call.noteParams(method, params, 'given');
    }

    // A completer is not given the context, so only middleware makes Tab wait for `setup`.
    const needed = !completing || target.method.middleware ? resources : undefined;
    if (needed && !needed.lifecycle.isOpen) await needed.open(invocation.hostArguments);
    call.hasStarted = true;
    const made = invocation.context?.(params);
    const own = (isThenable(made) ? await made : made) as object | undefined; // as each front end's types ask
    call.scope.context = needed ? needed.lifecycle.contextWith(own) : own;

    const start = (): unknown =>
      completing
        ? backend.complete({ method, ...completing, params: isHash(params) ? params : {} }, call)
        : backend.call(method, params, call);
    const returned = invocation.around ? invocation.around(start) : start();
    const result = isThenable(returned) ? await returned : returned;
    // Encoding is part of the transaction: a caller who is told of a failure finds nothing changed.
    const answer = invocation.deliver ? deliver(result, call) : encode(result, call, target);
    return answer instanceof Promise ? await answer : answer;
  } catch (error) {
    const ending = await call.end({ error });
    return call.explain(ending?.error);
  }
}

export function invoke(endpoint: EndpointState, invocation: Invocation<unknown>): Promise<unknown> {
  const call = new EndpointCall(endpoint, invocation.method, invocation);
  if (!invocation.completing) call.observe();
  const { observation } = call;
  const work = (): Promise<unknown> => run(endpoint, invocation, call);
  return call.unlessGivenUp(inOwnAsyncContext(observation ? () => observation.run(work) : work));
}
