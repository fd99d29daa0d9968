/** One request to a server. It is never retried. */

import { BadRequest } from '../../core/errors/errors.js';
import type { AnyRejects, Rejects } from '../../core/errors/rejects.types.js';
import { propertyOf } from '../../core/errors/thrown.js';
import {
  DRY_RUN,
  EXIT_CODE,
  JSON_TYPE,
  LINES_TYPE,
  MARK_END,
  PROBLEM_TYPE,
  type Problem,
  withoutCredentials,
} from '../../endpoint/wire-format.js';
import { stringify } from '../../manifest/values/encode.js';
import { findUnwritable } from '../../manifest/values/json-form.js';
import { type Answer, errorOf, itemsOf, linesOf } from './answer.js';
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
) => Promise<Answer>;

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

const isProblem = (value: unknown): value is Problem =>
  Boolean(propertyOf(value, 'name') && propertyOf(value, 'code'));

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
  signal?.throwIfAborted();
  const clock = new AbortController();
  const timer = timeout && timeout < 2 ** 31 ? setTimeout(() => clock.abort(), timeout) : undefined;
  const shown = withoutCredentials(url);

  const lost = (cause: unknown): unknown => {
    if (signal?.aborted) return signal.reason;
    if (clock.signal.aborted)
      return new TransportError(`${shown} did not answer in ${timeout} ms`, { status: 504 });
    const root = propertyOf(cause, 'cause') ?? cause;
    const reason = `${propertyOf(root, 'message') || propertyOf(root, 'code')}`;
    return new TransportError(`The connection to ${shown} failed: ${reason.replace(url, shown)}`, {
      cause,
    });
  };

  try {
    const answer = await fetch(url, {
      method: 'GET',
      ...body,
      headers,
      redirect: 'manual', // following one would send the call, and its credentials, elsewhere
      signal: signal ? AbortSignal.any([signal, clock.signal]) : clock.signal,
    }).catch((cause) => Promise.reject(lost(cause)));
    const { status } = answer;
    const type = answer.headers.get('content-type')?.split(';')[0];
    const unexpected = (what: string): TransportError =>
      new TransportError(`${shown} answered ${status} with ${what}`, { responseStatus: status });
    const parse = (text: string): unknown => {
      try {
        return JSON.parse(text);
      } catch {
        throw unexpected('broken JSON');
      }
    };
    const noteExit = (code: unknown): void => {
      if (/^\d+$/.test(`${code}`)) setExitCode?.(Math.min(Number(code), 255));
    };

    const lines = linesOf(answer, lost);
    if (status === 200 && type === LINES_TYPE) {
      return itemsOf(lines, parse, (control) => {
        noteExit(control?.$exitCode);
        if (!control?.$end)
          throw control?.$error
            ? errorOf(control.$error)
            : unexpected('a stream that was cut short');
      });
    }
    let text = '';
    for await (const line of lines) text += line;
    noteExit(answer.headers.get(EXIT_CODE));
    if (status === 204) return undefined;
    if (status === 200 && type === JSON_TYPE) return parse(text);
    const problem = type === PROBLEM_TYPE && parse(text);
    throw isProblem(problem)
      ? errorOf({ ...problem, status })
      : unexpected(`${type ?? 'no content'}, which is not from the API`);
  } finally {
    clearTimeout(timer);
  }
}
