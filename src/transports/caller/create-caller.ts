import { LAST_EVENT_ID } from '../../core/values/event-ids.js';
import { USUAL_SEPARATORS } from '../../endpoint/wire-format.js';
import type { Typed, Untyped } from '../client/client.types.js';
import { mergeHeaders, sendableHeaders } from '../client/headers.js';
import { type Attempts, withRetries } from '../client/retry.js';
import { type Send, toClient } from '../client/to-client.js';
import { Attempt } from './attempt.js';
import type { Caller, CallerOptions, SendCall } from './caller.types.js';
import { writeParams } from './params.js';

/** A typed client for a transport of your own, through which dates, bigints, sets, maps and bytes arrive as they left. */
export function createCaller<TApi extends Typed = Untyped>(
  send: SendCall,
  options: CallerOptions & { readonly native: true },
): Caller<TApi, true>;
/**
 * A typed client for a transport of your own, which is used like that of `createClient`.
 * `send` carries each call to `endpoint.answer`, and its messages back.
 */
export function createCaller<TApi extends Typed = Untyped>(
  send: SendCall,
  options?: CallerOptions,
): Caller<TApi>;
export function createCaller(send: SendCall, options: CallerOptions = {}): unknown {
  const { timeout, native = false, separator = USUAL_SEPARATORS } = options;

  const sendOnce: Send = async (method, given = {}, call = {}, cursor) => {
    if (call.get || call.onResponse)
      throw new TypeError(`${call.get ? 'get' : 'onResponse'} needs HTTP. Call without it.`);
    const { signal, dryRun = false, retry = options.retry } = call;
    const { json: params, files: reading } = writeParams(given);
    const files = reading && (await reading);

    function run(attempts: Attempts, own?: Record<string, string>): Promise<unknown> {
      const headers = cursor?.id ? { ...own, [LAST_EVENT_ID]: cursor.id } : own;
      const outgoing = { method, params, files, headers, dryRun, native };
      return new Attempt(outgoing, { signal, timeout: attempts.timeout, cursor }).run(send);
    }

    const runWithHeaders = async (attempts: Attempts): Promise<unknown> =>
      run(attempts, sendableHeaders(await mergeHeaders(options.headers, call.headers, attempts)));

    const attempt = options.headers || call.headers ? runWithHeaders : run;
    return await withRetries(attempt, { retry, timeout, signal });
  };
  return { ...toClient(sendOnce, options.closed), '~separator': separator }; // for the keys of mcbain/query
}
