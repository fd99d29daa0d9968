import { getEventListeners } from 'node:events';
import { expect, vi } from 'vitest';
import { fault, heldCallback, method, timeout } from '../methods.js';
import { row } from '../row.js';
import { generator, iterator } from '../sources.js';
import { eventually } from '../waiting.js';

/** Middleware that passes on a signal which outlives the call. */
function deadline() {
  const controller = new AbortController();
  const { signal } = controller;
  return {
    builder: method().use((_, next) => next({ signal })),
    pass: () => controller.abort(timeout()),
    expectForgotten: () => eventually(() => expect(getEventListeners(signal, 'abort')).toEqual([])),
  };
}

const retry = (_, next) => next().catch(() => next());

export const next = [
  row('with a signal aborts the method', [], async (cell) => {
    const [{ builder, pass, expectForgotten }, held] = [deadline(), heldCallback()];
    await cell.start(builder.callback(held.callback));
    const answer = cell.call();
    await held.started();
    pass();
    expect(await answer).toMatchObject({ status: 504 });
    await cell.expectObserved(504);
    await expectForgotten();
  }),

  row('with a signal still aborts when the caller goes', [], async (cell) => {
    const [{ builder, expectForgotten }, held] = [deadline(), heldCallback()];
    await cell.start(builder.callback(held.callback));
    const answer = cell.call();
    await held.started();
    answer.hangUp();
    await cell.expectObserved(499);
    await expectForgotten();
  }),

  row('with a signal leaves no listener on it after a success', [], async (cell) => {
    const [{ builder, expectForgotten }, held] = [deadline(), heldCallback()];
    held.finish();
    await cell.start(builder.callback(held.callback));
    expect(await cell.call()).toMatchObject({ status: 200 });
    await expectForgotten();
  }),

  ...[generator, iterator].map((kind) =>
    row(`with a signal ends ${kind.name} that is quiet`, ['items'], async (cell) => {
      const { builder, pass, expectForgotten } = deadline();
      const source = cell.source(kind, { items: 1, after: 'go quiet' });
      await cell.start(builder.callback(kind.callback(source)));
      const answer = cell.read();
      await source.wentQuiet();
      pass();
      expect(await answer).toMatchObject({ status: 504 });
      await expectForgotten();
    }),
  ),

  row('runs the method again after a failure', [], async (cell) => {
    const callback = vi.fn().mockRejectedValueOnce(fault()).mockResolvedValue('done');
    await cell.start(method().use(retry).callback(callback));
    expect(await cell.call()).toMatchObject({ status: 200 });
    expect(callback).toHaveBeenCalledTimes(2);
    await cell.expectObserved(200);
  }),

  row('gives a fresh signal to the attempt after one that was aborted', [], async (cell) => {
    const [first, second] = [heldCallback(), heldCallback()];
    const attempts = [first, second];
    const controller = new AbortController();
    const again = (_, next) => next({ signal: controller.signal }).catch(() => next());
    const callback = (...given) => attempts.shift().callback(...given);
    await cell.start(method().use(again).callback(callback));
    const answer = cell.call();
    await first.started();
    controller.abort(timeout());
    await second.started();
    expect([first.signal.aborted, second.signal.aborted]).toEqual([true, false]);
    second.finish();
    expect(await answer).toMatchObject({ status: 200 });
  }),

  row('is refused again after a success', [], async (cell) => {
    const callback = vi.fn();
    const twice = (_, next) => next().then(() => next());
    await cell.start(method().use(twice).callback(callback));
    await cell.expectFault(await cell.call(), /next\(\)/);
    expect(callback).toHaveBeenCalledOnce();
  }),
];
