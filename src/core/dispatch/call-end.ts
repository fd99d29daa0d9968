/** Finds out when a call is over: when it returns, when its promise settles, or when its stream ends. */
import { isThenable } from '../specs/node.js';
import { isAsyncGenerator } from './stream.js';

/** `failure` is undefined for a call that succeeded, since anything can be thrown. */
export type OnEnd = (failure?: { readonly error: unknown }) => void;

/** The same stream. `onEnd` is called once, even if the stream is closed before its first item. */
export function watchStream<TItem>(
  stream: AsyncGenerator<TItem>,
  onEnd: OnEnd,
): AsyncGenerator<TItem> {
  let isOver = false;
  const end: OnEnd = (failure) => {
    if (!isOver) onEnd(failure);
    isOver = true;
  };
  const watch = (step: Promise<IteratorResult<TItem>>): Promise<IteratorResult<TItem>> =>
    step.then(
      (result) => {
        if (result.done) end();
        return result;
      },
      (error) => {
        end({ error });
        throw error;
      },
    );
  // A generator's own `finally` would not run if it were closed before it started.
  return Object.assign(Object.create(Object.getPrototypeOf(stream)), {
    next: () => watch(stream.next()),
    return: (value: unknown) => watch(stream.return(value)),
    throw: (error: unknown) => watch(stream.throw(error)),
  });
}

/** Runs a call, which stays synchronous if it is. */
export function watchCall(run: () => unknown, onEnd: OnEnd): unknown {
  const fail = (error: unknown): never => {
    onEnd({ error });
    throw error;
  };
  const succeed = (result: unknown): unknown => {
    if (typeof result === 'object' && isAsyncGenerator(result)) return watchStream(result, onEnd);
    onEnd();
    return result;
  };
  let result: unknown;
  try {
    result = run();
  } catch (error) {
    return fail(error);
  }
  return isThenable(result) ? result.then(succeed, fail) : succeed(result);
}
