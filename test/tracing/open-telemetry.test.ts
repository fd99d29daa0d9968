import { setTimeout as sleep } from 'node:timers/promises';
import { context, metrics, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import {
  InMemorySpanExporter,
  SimpleSpanProcessor,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { openTelemetry } from 'mcbain/otel';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}
const exporter = new InMemorySpanExporter();
const reader = new Reader();
const activeId = () => trace.getActiveSpan()?.spanContext().spanId;
const api = apiOf(
  [
    provide('inner').callback(activeId),
    provide('outer').callback(async (_, call) => {
      await sleep(1);
      return [activeId(), call.call('t.inner')];
    }),
    provide('stream').callback(async function* () {
      yield activeId();
      await sleep(1);
      yield activeId();
    }),
    provide('crash')
      .param('text', 'string')
      .callback(({ text }) => JSON.parse(text)),
  ],
  { observers: [openTelemetry()] }, // before the SDK is registered
);
const handler = createHandler(api, { onError() {} });
const post = (path, body = '{}', headers = {}) =>
  handler(
    new Request(`http://localhost${path}`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
    }),
  );
const spans = () => exporter.getFinishedSpans();

beforeAll(() => {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  trace.setGlobalTracerProvider(
    new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] }),
  );
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
});
beforeEach(() => exporter.reset());
afterAll(() => {
  for (const part of [context, propagation, trace, metrics]) part.disable();
});

test('a span has the id and the route, and the histogram has no id', async () => {
  await post('/t/outer', '{}', { 'x-request-id': 'abc-1' });
  await post('/t/nope', '{}', { 'x-request-id': 'abc-2' });
  expect(
    spans().map(({ attributes }) => [attributes['mcbain.call.id'], attributes['http.route']]),
  ).toEqual([
    ['abc-1', undefined],
    ['abc-1', '/t/outer'],
    ['abc-2', undefined],
  ]);
  const recorded = JSON.stringify((await reader.collect()).resourceMetrics.scopeMetrics);
  expect(recorded).toContain('"http.route":"/t/outer"');
  expect(recorded).not.toContain('abc-');
});

test('a synchronous call stays so, inside its span', () => {
  expect(api.call('t.inner')).toBe(spans()[0].spanContext().spanId);
  expect(spans()).toMatchObject([
    {
      name: 't.inner',
      kind: SpanKind.INTERNAL,
      attributes: {
        'rpc.system.name': 'mcbain',
        'rpc.method': 't.inner',
        'rpc.status_code': '200',
      },
    },
  ]);
});

test("a request continues its caller's trace, and a sibling is a child", async () => {
  const [traceId, spanId] = ['a'.repeat(32), 'b'.repeat(16)];
  const ids = await (
    await post('/t/outer', '{}', { traceparent: `00-${traceId}-${spanId}-01` })
  ).json();
  expect(spans().map((span) => span.spanContext().spanId)).toEqual(ids.toReversed());
  expect(spans()).toMatchObject([
    { name: 't.inner', parentSpanContext: { traceId, spanId: ids[0] } },
    { name: 't.outer', kind: SpanKind.SERVER, parentSpanContext: { traceId, spanId } },
  ]);
});

test("a stream's span is active in its body, and lasts to its end", async () => {
  const items = api.call('t.stream');
  const ids = [(await items.next()).value, (await items.next()).value];
  expect(spans()).toEqual([]);
  await items.next();
  const { spanId } = spans()[0].spanContext();
  expect(ids).toEqual([spanId, spanId]);
  const lines = await (await post('/t/stream')).text();
  expect(lines).toBe(`"${spans()[1].spanContext().spanId}"\n`.repeat(2));
});

test('no parameter and no unknown name is recorded', async () => {
  await post('/t/crash', '{"text":"hunter2"}');
  await post('/t/inner', '{"hunter2":1}');
  await post('/t/hunter2');
  api.safeCall('hunter2.x');
  expect(
    spans().map(({ name, status, attributes }) => [name, status.code, attributes['error.type']]),
  ).toEqual([
    ['t.crash', SpanStatusCode.ERROR, 'SyntaxError'],
    ['t.inner', SpanStatusCode.UNSET, 'BadRequest'],
    ['mcbain', SpanStatusCode.UNSET, 'NotFound'],
    ['mcbain', SpanStatusCode.UNSET, 'NotFound'],
  ]);
  const [histogram] = (await reader.collect()).resourceMetrics.scopeMetrics[0].metrics;
  expect(histogram.descriptor).toMatchObject({ name: 'rpc.server.call.duration', unit: 's' });
  expect(histogram.dataPoints.map(({ attributes }) => attributes['rpc.method'])).toContain(
    '_OTHER',
  );
  const recorded = spans().map(({ attributes, events, status }) => [attributes, events, status]);
  expect(JSON.stringify([recorded, histogram])).not.toContain('hunter2');
});
