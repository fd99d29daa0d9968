/** Passes the active trace on to a worker, without depending on OpenTelemetry. */
import type { ContextManager, TextMapPropagator } from '@opentelemetry/api';
import { propertyOf } from '../core/values/type-guards.js';

/** Where every copy of `@opentelemetry/api` 1 keeps what an SDK has registered. */
const REGISTRY = Symbol.for('opentelemetry.js.api.1');

interface Registered {
  readonly context?: ContextManager;
  readonly propagation?: TextMapPropagator;
  readonly trace?: unknown;
}

const registered = (): Registered | undefined =>
  propertyOf(globalThis, REGISTRY) as Registered | undefined; // as that package writes it

export const isTracing = (): boolean => registered()?.trace !== undefined;

/** `traceparent` and its like, or undefined in a process that has no SDK. */
export function traceHeaders(): Map<string, string> | undefined {
  const { context, propagation } = registered() ?? {};
  if (!context || !propagation) return undefined;
  const headers = new Map<string, string>();
  propagation.inject(context.active(), headers, {
    set: (_, name, value) => headers.set(name, value),
  });
  return headers;
}
