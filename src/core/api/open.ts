/** `api.open()`: an API with the context that its `setup` makes, for calls in code. */

import type { ApiDefinition, Dispatch } from '../call/mounted.types.js';
import type { CallOptions } from '../declare/call.types.js';
import { checkKeys } from '../errors/declaring.js';
import { closedError, Lifecycle } from '../lifecycle/lifecycle.js';
import { checkCloseTimeout, graceFor, Shutdown } from '../lifecycle/shutdown.js';
import { TrackedCall } from '../lifecycle/tracked-call.js';
import type { OpenOptions } from './api.types.js';
import { refuseCall, runCall } from './dispatch.js';
import { errorTestOf } from './is-error.js';
import { toSafeResult } from './safe-result.js';

class OpenedCall extends TrackedCall {
  readonly #api: string;

  constructor(api: string, name: unknown, options: CallOptions | undefined) {
    super(typeof name === 'string' ? name : '', 'code', options);
    this.#api = api;
  }

  protected shutdownError(): Error {
    return closedError(this.#api);
  }
}

export async function openApi(api: ApiDefinition, given: OpenOptions = {}): Promise<object> {
  checkKeys('open', 'option', given, ['env', 'closeTimeout']);
  checkCloseTimeout('open', given.closeTimeout);
  const { env, closeTimeout: timeout = Number.POSITIVE_INFINITY } = given;
  const stages = { timeout, grace: graceFor(api.transactions !== undefined) };
  const shutdown = new Shutdown();
  const lifecycle = new Lifecycle(api.name, api.setup);
  await lifecycle.open(env);

  const call: Dispatch = (name, params, options) => {
    if (shutdown.isRefusing) return refuseCall(api.methods.get(name), closedError(api.name));
    const state = new OpenedCall(api.name, name, options);
    state.scope.context = lifecycle.contextWith(options?.context);
    state.enter(shutdown);
    return runCall(api, name, params, state);
  };
  const safeCall: Dispatch = (...rest) => toSafeResult(() => call(...rest));
  const close = (): Promise<void> => shutdown.drain(stages).then(() => lifecycle.close());
  const { context } = lifecycle;
  return {
    name: api.name,
    context: context ?? {},
    call,
    safeCall,
    isError: errorTestOf(api),
    dispatch: call,
    close,
    '~api': { ...api, setup: api.setup && (() => context), isOpened: true },
  };
}
