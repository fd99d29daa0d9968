/** One request to a server. Whether to repeat it is decided in retry.ts. */

import { LAST_EVENT_ID } from '../../core/values/event-ids.js';
import { withClose } from '../../core/values/generators.js';
import { propertyOf } from '../../core/values/type-guards.js';
import {
  BYTES_KIND,
  BYTES_TYPE,
  CONTROL_START,
  type Control,
  DRY_RUN,
  EVENT_ID,
  EXIT_CODE,
  IDS,
  JSON_TYPE,
  LINES_TYPE,
  MARK_END,
  NATIVE,
  PROBLEM_TYPE,
  withoutCredentials,
} from '../../endpoint/wire-format.js';
import { fromNative } from '../../manifest/values/from-native.js';
import {
  type Answer,
  abortReason,
  chunksOf,
  errorOf,
  fileNameOf,
  linesOf,
  type Revive,
  textsOf,
  wholeBytesOf,
} from './answer.js';
import type { Cursor } from './reconnect.js';
import { TransportError } from './transport-error.js';

export type Fetch = (
  url: string,
  init: {
    method: string;
    headers: Record<string, string>;
    body?: string | FormData;
    redirect: 'manual';
    signal: AbortSignal;
  },
) => Answer | Promise<Answer>;

export interface RequestOptions {
  readonly fetch: Fetch;
  readonly headers: Record<string, string>;
  /** What `bodyOf` has made of the parameters. Without it, the request is a GET. */
  readonly body?: string | FormData | undefined;
  readonly native?: boolean | undefined;
  /** Reads each item of a stream, in place of `revive`. */
  readonly readItem?: ((json: unknown, revive: Revive) => unknown) | undefined;
  readonly timeout?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly dryRun?: boolean | undefined;
  readonly cursor?: Cursor | undefined;
  /** Gives any result that is bytes as a stream of them, which needs no memory. */
  readonly streamsBytes?: boolean | undefined;
  /** Is awaited before the body is read. What it throws is the call's error. */
  readonly onAnswer?: ((answer: Answer) => unknown) | undefined;
  /** Gets whatever the server gave as `call.setExitCode`, unchecked. */
  readonly onExitCode?: (code: unknown) => void;
}

/** Three heartbeats. A stream that reconnects takes a connection for lost after this much silence. */
const SILENCE_MS = 15_000;

export async function request(url: string, options: RequestOptions): Promise<unknown> {
  const { fetch, body, signal, cursor, onExitCode } = options;
  let timeout = options.timeout || (cursor?.id ? SILENCE_MS : 0);
  const headers: Record<string, string> = {
    ...options.headers,
    accept: `${JSON_TYPE}${options.native ? NATIVE : ''}, ${BYTES_TYPE}, */*`,
    'content-type': JSON_TYPE,
    [MARK_END]: 'true',
    ...(options.dryRun && { [DRY_RUN]: 'true' }),
    ...(cursor && { [IDS]: 'true' }),
    ...(cursor?.id && { [LAST_EVENT_ID]: cursor.id }),
  };
  if (typeof body !== 'string') delete headers['content-type']; // fetch adds that of a form, with the boundary
  const shown = withoutCredentials(url).replace(/\?.*/, ''); // a query holds parameters
  const clock = new AbortController();
  const abort = (): void => clock.abort();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const watch = (isWaiting: boolean): void => {
    clearTimeout(timer);
    if (isWaiting && timeout && timeout < 2 ** 31) timer = setTimeout(abort, timeout);
  };
  watch(true);
  // React Native's signals have no `reason` and no `any`. Elsewhere `any` spares a shared signal a listener for each call.
  const merged = signal && 'reason' in signal && AbortSignal.any?.([signal, clock.signal]);
  if (!merged) signal?.addEventListener('abort', abort);
  const release = (): void => signal?.removeEventListener('abort', abort);
  let responseStatus: number | undefined;
  /** The error that the answer stands for. Anything else that is thrown means that none arrived. */
  let verdict: unknown;

  const reject = (what: string, error?: Error): never => {
    verdict =
      error ??
      new TransportError(`${shown} answered ${responseStatus} with ${what}`, { responseStatus });
    throw verdict;
  };
  const explain = (cause: unknown): unknown => {
    if (verdict) return verdict;
    if (signal?.aborted) return abortReason(signal);
    if (clock.signal.aborted)
      return new TransportError(`${shown} did not answer in ${timeout} ms`, { status: 504 });
    const root = propertyOf(cause, 'cause') ?? cause;
    const reason = propertyOf(root, 'message') || propertyOf(root, 'code') || root;
    const text = typeof reason === 'string' ? reason.replace(url, shown) : 'no reason given';
    return new TransportError(`The connection to ${shown} failed: ${text}`, {
      cause,
      responseStatus,
    });
  };
  const parse = (text: string): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return reject('broken JSON');
    }
  };
  let isNative = false;
  let isLeft = false;
  const revive: Revive = (json) => {
    try {
      return isNative ? fromNative(json) : json;
    } catch {
      return reject('a malformed value');
    }
  };

  async function* itemsOf(
    answer: Answer,
    isRaw: boolean,
  ): AsyncGenerator<unknown, void, undefined> {
    try {
      if (isRaw) return yield* chunksOf(answer);
      for await (const line of linesOf(answer, watch)) {
        if (signal?.aborted) throw signal.reason;
        const value = parse(line);
        const control = line.startsWith(CONTROL_START)
          ? (value as Control)
          : ({ $item: value } as Control); // JSON that starts so is an object
        const isJson = '$item' in control;
        const isItem = isJson || '$bytes' in control;
        if (isItem || control.$id) {
          const item = isJson
            ? (options.readItem ?? revive)(control.$item, revive)
            : isItem && fromNative({ $bytes: control.$bytes });
          if (cursor) cursor.id = control.$id;
          if (isItem) yield item;
          continue;
        }
        onExitCode?.(control.$exitCode);
        if (control.$end === true && !('$error' in control)) return;
        reject('a broken control line', errorOf(control.$error, revive));
      }
      reject('a stream that was cut short');
    } catch (cause) {
      if (!isLeft) throw explain(cause);
    } finally {
      watch(false);
      release();
    }
  }

  let items: unknown;
  try {
    if (signal?.aborted) throw signal.reason;
    const answer = await fetch(url, {
      method: body ? 'POST' : 'GET',
      ...(body && { body }),
      headers,
      redirect: 'manual', // following one would send the call, and its credentials, elsewhere
      signal: merged || clock.signal,
    });
    try {
      if (options.onAnswer) await options.onAnswer(answer);
    } catch (error) {
      verdict = error;
      abort();
      throw error;
    }
    const { status } = answer;
    const fullType = answer.headers.get('content-type') ?? '';
    const type = fullType.split(';')[0]?.trim().toLowerCase();
    isNative = Boolean(options.native && fullType.includes(NATIVE.slice(1)));
    responseStatus = status;
    const kind =
      status === 200 && /^(file|blob|bytes|stream)$/.exec(`${answer.headers.get(BYTES_KIND)}`)?.[0];
    onExitCode?.(answer.headers.get(EXIT_CODE));
    if (kind && kind !== 'stream' && !options.streamsBytes) {
      const name = fileNameOf(answer.headers.get('content-disposition') ?? '');
      return await wholeBytesOf(chunksOf(answer), { kind, type: fullType, name });
    }
    const hasIds = answer.headers.get(IDS);
    if (cursor?.id && status < 300 && !hasIds) {
      abort();
      reject('no ids, so it cannot resume');
    }
    if (kind || (status === 200 && type === LINES_TYPE)) {
      if (cursor) cursor.id = answer.headers.get(EVENT_ID) || cursor.id;
      timeout = hasIds ? SILENCE_MS : 0;
      items = withClose(itemsOf(answer, Boolean(kind)), () => {
        isLeft = true;
        abort();
        release();
      });
      return items;
    }
    let text = '';
    for await (const piece of textsOf(answer)) text += piece;
    if (status === 204) return undefined;
    if (status === 200 && type === JSON_TYPE) return revive(parse(text));
    return reject(
      `${type || 'no content'}, which is not from the API`,
      errorOf(type === PROBLEM_TYPE && parse(text), revive, status),
    );
  } catch (cause) {
    throw explain(cause);
  } finally {
    watch(false);
    if (!items) release();
  }
}
