/** `api.open()`: an API with the context that its `setup` makes, for calls in code. */
import { checkKeys } from '../errors/declaring.js';
import { isThenable } from '../specs/node.js';
import { watchCall } from './call-end.js';
import { withOptions } from './changed-options.js';
import { markHandled } from './handed-out.js';
import { closedError, Lifecycle } from './lifecycle.js';
import type { ApiDefinition, Dispatch } from './mounted.types.js';
import { toSafeResult } from './safely.js';
import { isAsync } from './schemas.js';
import { isAsyncGenerator, withItemChecks } from './stream.js';

/** How long `close` lets a stream go on. One that its reader has dropped would never end. */
const STREAM_GRACE_MS = 3000;

export async function openApi(
  api: ApiDefinition,
  dispatch: Dispatch,
  given: { readonly env?: object | undefined } = {},
): Promise<object> {
  checkKeys('open', 'option', given, ['env']);
  const lifecycle = new Lifecycle(api.name, api.setup);
  await lifecycle.open(given.env);
  /** Ends each stream that is still open. */
  const streams = new Set<() => void>();
  let isOverdue = false;

  const call: Dispatch = (name, params, options) => {
    try {
      lifecycle.enter();
    } catch (error) {
      const mounted = api.methods.get(name);
      if (mounted && isAsync(mounted)) return Promise.reject(error);
      throw error;
    }
    let cut: (() => void) | undefined;
    let isCut = false;
    let isOver = false;
    const leave = (): void => {
      if (cut) streams.delete(cut);
      if (!isOver) lifecycle.leave();
      isOver = true;
    };
    const track = (result: unknown): unknown => {
      if (!isAsyncGenerator(result)) return result;
      const controller = new AbortController();
      cut = () => {
        isCut = true;
        controller.abort(closedError(api.name));
        // A generator that is stuck in an `await` cannot be closed, and is not waited for.
        const timer = setTimeout(leave, STREAM_GRACE_MS);
        markHandled(
          result.return(undefined).finally(() => {
            clearTimeout(timer);
            leave();
          }),
        );
      };
      if (isOverdue) cut();
      else streams.add(cut);
      return withItemChecks(result, (item) => item, { signal: controller.signal });
    };
    const context = lifecycle.contextWith(options?.context);
    return watchCall(
      () => {
        const result = dispatch(name, params, withOptions(options, { context }));
        return isThenable(result) ? result.then(track) : track(result);
      },
      () => isCut || leave(),
    );
  };

  function close(): Promise<void> {
    const timer = setTimeout(() => {
      isOverdue = true;
      for (const cut of streams) cut();
    }, STREAM_GRACE_MS);
    return lifecycle.close().finally(() => clearTimeout(timer));
  }

  const safeCall: Dispatch = (...given) => toSafeResult(() => call(...given));
  return { call, safeCall, dispatch: call, close };
}
