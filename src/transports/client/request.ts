/** One request to a server. It is never retried. */

import { BadRequest } from '../../core/errors/errors.js';
import type { AnyRejects, Rejects } from '../../core/errors/rejects.types.js';
import { propertyOf } from '../../core/errors/thrown.js';
import {
  CONTROL_START,
  type Control,
  DRY_RUN,
  EXIT_CODE,
  JSON_TYPE,
  LINES_TYPE,
  MARK_END,
  PROBLEM_TYPE,
  withoutCredentials,
} from '../../endpoint/wire-format.js';
import { stringify } from '../../manifest/values/encode.js';
import { findUnwritable } from '../../manifest/values/json-form.js';
import { type Answer, errorOf, linesOf, textsOf } from './answer.js';
import { TransportError } from './transport-error.js';

export type Fetch = (
  url: string,
  init: {
    method: string;
    headers: Record<string, string>;
    body?: string;
    redirect: 'manual';
    signal: AbortSignal;
  },
) => Answer | Promise<Answer>;

export interface RequestOptions {
  readonly fetch: Fetch;
  readonly headers: Record<string, string>;
  /** Without them, the request is a GET. */
  readonly params?: unknown;
  readonly timeout?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly dryRun?: boolean | undefined;
  readonly setExitCode?: ((code: number) => void) | undefined;
}

/** Rules take `null` for a missing value, so the call would go through without it. */
function refuseUnwritable(params: unknown): void {
  const [path, type] = findUnwritable(params) ?? [];
  if (!path) return;
  const rule = `${type}(1)`;
  const rejects = path.reduceRight<AnyRejects>(
    (inner, key) => ({ [key]: inner }),
    [rule],
  ) as Rejects; // a path starts with a key
  throw new BadRequest('Parameters failed validation', {
    rejects,
    issues: [{ path, rule, message: `must be a ${type}` }],
  });
}

export async function request(url: string, options: RequestOptions): Promise<unknown> {
  const { fetch, params, timeout, signal, setExitCode } = options;
  const body = params === undefined ? undefined : { method: 'POST', body: stringify(params) };
  const headers = {
    ...options.headers,
    'content-type': JSON_TYPE,
    [MARK_END]: 'true',
    ...(options.dryRun && { [DRY_RUN]: 'true' }),
  };
  refuseUnwritable(params);
  const shown = withoutCredentials(url);
  const clock = new AbortController();
  const abort = (): void => clock.abort();
  const timer = timeout && timeout < 2 ** 31 ? setTimeout(abort, timeout) : undefined;
  // React Native's signals have no `reason` and no `any`. Elsewhere `any` spares a shared signal a listener for each call.
  const merged = signal && 'reason' in signal && AbortSignal.any?.([signal, clock.signal]);
  if (!merged) signal?.addEventListener('abort', abort);
  const release = (): void => signal?.removeEventListener('abort', abort);
  let responseStatus: number | undefined;
  /** The error that the answer stands for. Anything else that is thrown means that none arrived. */
  let verdict: Error | undefined;

  const reject = (what: string, error?: Error): never => {
    verdict =
      error ??
      new TransportError(`${shown} answered ${responseStatus} with ${what}`, { responseStatus });
    throw verdict;
  };
  const explain = (cause: unknown): unknown => {
    if (verdict) return verdict;
    if (signal?.aborted)
      return signal.reason ?? Object.assign(new Error('Aborted'), { name: 'AbortError' });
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
  const noteExit = (code: unknown): void => {
    if (/^\d+$/.test(`${code}`)) setExitCode?.(Math.min(Number(code), 255));
  };

  async function* itemsOf(answer: Answer): AsyncGenerator<unknown, void, undefined> {
    try {
      for await (const line of linesOf(answer)) {
        if (signal?.aborted) throw signal.reason;
        const value = parse(line);
        const control = line.startsWith(CONTROL_START) ? (value as Control) : { $item: value }; // JSON that starts so is an object
        if ('$item' in control) {
          yield control.$item;
          continue;
        }
        noteExit(control.$exitCode);
        if (control.$end === true && !('$error' in control)) return;
        reject('a broken control line', errorOf(control.$error));
      }
      reject('a stream that was cut short');
    } catch (cause) {
      throw explain(cause);
    } finally {
      release();
    }
  }

  let items: unknown;
  try {
    if (signal?.aborted) throw signal.reason;
    const answer = await fetch(url, {
      method: 'GET',
      ...body,
      headers,
      redirect: 'manual', // following one would send the call, and its credentials, elsewhere
      signal: merged || clock.signal,
    });
    const { status } = answer;
    const type = answer.headers.get('content-type')?.split(';')[0]?.trim().toLowerCase();
    responseStatus = status;
    if (status === 200 && type === LINES_TYPE) {
      items = itemsOf(answer);
      return items;
    }
    let text = '';
    for await (const piece of textsOf(answer)) text += piece;
    noteExit(answer.headers.get(EXIT_CODE));
    if (status === 204) return undefined;
    if (status === 200 && type === JSON_TYPE) return parse(text);
    return reject(
      `${type ?? 'no content'}, which is not from the API`,
      errorOf(type === PROBLEM_TYPE && parse(text), status),
    );
  } catch (cause) {
    throw explain(cause);
  } finally {
    clearTimeout(timer);
    if (!items) release();
  }
}
