/** MCP carries the trace of a call in its `_meta`, and observers look for it in the headers. */

import { toHeaders } from '../../core/call/headers.js';
import type { HeadersInput } from '../../core/declare/call.types.js';
import { propertyOf } from '../../core/values/type-guards.js';

const TRACE_KEYS = ['traceparent', 'tracestate', 'baggage'];

/** Puts the trace in `meta` in place of that of the request. A value that no header could hold is ignored. */
export function headersWithTrace(
  headers: HeadersInput | undefined,
  meta: unknown,
): HeadersInput | undefined {
  const trace = new Map<string, string>();
  for (const key of TRACE_KEYS) {
    const value = propertyOf(meta, key);
    if (typeof value === 'string' && /^[ -~]+$/.test(value)) trace.set(key, value);
  }
  if (!trace.has('traceparent')) return headers;
  // The request's `tracestate` belongs to the request's `traceparent`.
  const kept = [...toHeaders(headers)].filter(([key]) => !trace.has(key) && key !== 'tracestate');
  return [...kept, ...trace];
}
