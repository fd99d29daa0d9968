import { trace } from '@opentelemetry/api';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import { openTelemetry } from 'mcbain/otel';
import { expect, onTestFinished, vi } from 'vitest';
import { conflict, heldCallback, method } from '../methods.js';
import { row } from '../row.js';
import { ENDLESS, generator, iterator } from '../sources.js';

export const observers = [
  row('a call ends once, with its name and its transport', [], async (cell) => {
    await cell.start(method().callback(() => 'done'));
    await cell.call();
    await cell.expectObserved(200);
    const { transport } = cell.way;
    expect(cell.events).toMatchObject([{ method: 't.m', transport, error: undefined }]);
  }),

  row('a failed call ends once, with its error', [], async (cell) => {
    await cell.start(method().callback(() => Promise.reject(conflict())));
    await cell.call();
    await cell.expectObserved(409);
    const { transport } = cell.way;
    expect(cell.events).toMatchObject([{ transport, error: { code: 'Conflict' } }]);
  }),

  row('a span starts once before the method, and ends once after it', [], async (cell) => {
    const spans = { onStart: vi.fn(), onEnd: vi.fn() };
    trace.setGlobalTracerProvider(new TracerProvider({ spanProcessors: [spans] }));
    onTestFinished(() => trace.disable());
    const counts = () => [spans.onStart.mock.calls.length, spans.onEnd.mock.calls.length];
    const held = heldCallback();
    const api = { observers: [openTelemetry()] };
    await cell.start(method().callback(held.callback), { api });
    const answer = cell.call();
    await held.started();
    expect(counts()).toEqual([1, 0]);
    held.finish();
    await answer;
    await cell.close();
    expect(counts()).toEqual([1, 1]);
  }),

  row('call.transport is the name that observers get, also in a sibling', [], async (cell) => {
    const seen: string[] = [];
    const note = (call, next) => {
      seen.push(`middleware ${call.transport}`);
      return next();
    };
    await cell.start([
      method()
        .use(note)
        .callback((_, call) => {
          seen.push(`method ${call.transport}`);
          return call.call('t.other');
        }),
      method('other').callback((_, call) => seen.push(`other ${call.transport}`)),
    ]);
    await cell.call();
    await cell.expectObserved(200);
    const { transport } = cell.way;
    expect(seen).toEqual([`middleware ${transport}`, `method ${transport}`, 'other sibling']);
    expect(cell.events.map((event) => event.transport)).toEqual(['sibling', transport]);
  }),

  row('a stream lasts until its end', ['items'], async (cell) => {
    const source = cell.source(generator, { items: 1, after: 'go quiet' });
    await cell.start(method().callback(generator.callback(source)));
    const answer = cell.read();
    await source.wentQuiet();
    expect(cell.events).toEqual([]);
    answer.hangUp();
    await cell.expectObserved(499);
  }),

  ...[generator, iterator].map((kind) =>
    row(
      `${kind.name} that the way cannot carry ends once`,
      [
        'no streams',
        ...(kind === generator ? ['a declared stream that reaches its API' as const] : []),
      ],
      async (cell) => {
        await cell.start(method().callback(kind.callback(cell.source(kind, ENDLESS))));
        expect(await cell.call()).toMatchObject({ status: 400 });
        await cell.expectObserved(expect.any(Number));
      },
    ),
  ),
];
