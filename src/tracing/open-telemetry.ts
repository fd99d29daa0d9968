/** Spans and the call-duration histogram, by OpenTelemetry's semantic conventions for RPC. */

import type { Attributes, Context, Histogram, MeterProvider } from '@opentelemetry/api';
import { toHeaders } from '../core/call/headers.js';
import { isForCaller } from '../core/errors/blame.js';
import { throwDefinitionError } from '../core/errors/declaring.js';
import type {
  CallEvent,
  CallStart,
  Observed,
  Observer,
  Span,
} from '../core/observe/observer.types.js';
import { Tracer } from '../core/observe/tracer.js';
import { isError } from '../core/values/type-guards.js';
import { requireOtel } from './require-otel.cjs';

type Otel = NonNullable<ReturnType<typeof requireOtel>>;

const SYSTEM = 'mcbain';
/** What the conventions write for a value that would make a label of unbounded cardinality. */
const OTHER = '_OTHER';
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

function parentOf({ context, propagation, trace, ROOT_CONTEXT }: Otel, call: CallStart): Context {
  // A subscription's callback runs in whatever context the connection was made in.
  const active = call.transport === 'nats' ? ROOT_CONTEXT : context.active();
  if (!call.headers) return active;
  const remote = propagation.extract(active, toHeaders(call.headers), {
    keys: (headers) => [...headers.keys()],
    get: (headers, name) => headers.get(name) ?? undefined,
  });
  // The instrumentation of an HTTP server may already have a span of that trace, which is nearer.
  const isContinued =
    trace.getSpanContext(active)?.traceId === trace.getSpanContext(remote)?.traceId;
  return isContinued && trace.getSpan(active)?.isRecording() ? active : remote;
}

/** A code or the name of a class, and never a message, which may quote a parameter. */
function errorTypeOf(error: unknown): string {
  const type = isForCaller(error) ? error.code : isError(error) ? error.name : '';
  return /^[\w.]{1,64}$/.test(type) ? type : OTHER;
}

function outcomeOf({ status, error }: CallEvent): Attributes {
  const code = { 'rpc.status_code': String(status) };
  return status < 400 ? code : { ...code, 'error.type': errorTypeOf(error) };
}

/** Unlike a tracer, a meter does not follow a provider that is registered later. */
function durationsOf({ metrics }: Otel): () => Histogram {
  let known: { provider: MeterProvider; histogram: Histogram } | undefined;
  return () => {
    const provider = metrics.getMeterProvider();
    if (known?.provider !== provider) {
      const histogram = provider.getMeter(SYSTEM).createHistogram('rpc.server.call.duration', {
        description: 'How long calls take.',
        unit: 's',
        advice: { explicitBucketBoundaries: BUCKETS },
      });
      known = { provider, histogram };
    }
    return known.histogram;
  };
}

/**
 * An observer that makes a span of each call, and records its duration. It needs
 * `@opentelemetry/api`, and an SDK to export them. Parameters are never recorded.
 *
 * @example
 * createApi({ name: 'MyAPI', topics, observers: [openTelemetry()] });
 */
export function openTelemetry(): Observer {
  const otel =
    requireOtel() ??
    throwDefinitionError(
      'openTelemetry()',
      'it needs a package. Run: npm install @opentelemetry/api',
    );
  const { context, trace, SpanKind, SpanStatusCode } = otel;
  const durations = durationsOf(otel);

  function start(call: CallStart, { id, route }: Observed): Span {
    const { transport } = call;
    const method = call.exists ? call.method : undefined;
    const attributes = {
      'rpc.system.name': SYSTEM,
      'rpc.method': method ?? OTHER,
      'mcbain.transport': transport,
      ...(route !== undefined && { 'http.route': route }),
    };
    const kind =
      transport === 'code' || transport === 'sibling' ? SpanKind.INTERNAL : SpanKind.SERVER;
    const parent = parentOf(otel, call);
    // The id stays out of the histogram, where it would make a series of each call.
    const options = { kind, attributes: { ...attributes, 'mcbain.call.id': id } };
    const span = trace.getTracer(SYSTEM).startSpan(method ?? SYSTEM, options, parent);
    const inside = trace.setSpan(parent, span);
    return {
      run: (work) => context.with(inside, work),
      end(event) {
        const outcome = outcomeOf(event);
        span.setAttributes(outcome);
        // A caller's mistake is no error of the server's.
        if (event.status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
        span.end();
        durations().record(event.ms / 1000, { ...attributes, ...outcome }, inside);
      },
    };
  }
  return new Tracer(start);
}
