import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { conflict, DETAIL, fault, heldCallback, method } from '../methods.js';
import { row } from '../row.js';
import { ENDLESS, generator, iterator, KINDS } from '../sources.js';
import { eventually } from '../waiting.js';

const onEnd = (hook) => (call, next) => {
  call.onEnd(hook);
  return next();
};

/** Middleware with a hook that takes a while, so that a caller who did not wait for it would be first. */
function slowHook(note = ({ error }): unknown => error) {
  const ends: unknown[] = [];
  const middleware = onEnd(async (ending) => {
    const noted = note(ending);
    await sleep(10);
    ends.push(noted);
  });
  return { ends, builder: method().use(middleware) };
}

const done = () => 'done';

export const endHooks = [
  row('is awaited before the caller hears of a success', [], async (cell) => {
    const { ends, builder } = slowHook();
    await cell.start(builder.callback(done));
    expect(await cell.call()).toMatchObject({ status: 200 });
    expect(ends).toEqual([undefined]);
  }),

  row('gets the error, before the caller hears of it', [], async (cell) => {
    const { ends, builder } = slowHook();
    await cell.start(builder.callback(() => Promise.reject(conflict())));
    expect(await cell.call()).toMatchObject({ status: 409 });
    expect(ends).toMatchObject([{ code: 'Conflict' }]);
  }),

  row('gets an error when the method throws undefined', [], async (cell) => {
    const { ends, builder } = slowHook();
    await cell.start(builder.callback(() => Promise.reject()));
    expect(await cell.call()).toMatchObject({ status: 500 });
    expect(ends).toEqual([expect.any(Error)]);
    cell.faults.length = 0;
  }),

  row('gets the error of a result that cannot be encoded', ['encoding'], async (cell) => {
    const { ends, builder } = slowHook();
    const toJSON = (): never => {
      throw fault();
    };
    await cell.start(builder.callback(() => ({ toJSON })));
    await cell.expectFault(await cell.call());
    expect(ends).toEqual([expect.any(Error)]);
  }),

  row('gets an error when the caller goes', [], async (cell) => {
    const { ends, builder } = slowHook();
    const held = heldCallback();
    await cell.start(builder.callback(held.callback));
    const answer = cell.call();
    await held.started();
    answer.hangUp();
    await cell.expectObserved(499);
    expect(ends).toEqual([expect.anything()]);
  }),

  row('fails the call if it throws', [], async (cell) => {
    const commit = onEnd(() => Promise.reject(conflict()));
    await cell.start(method().use(commit).callback(done));
    expect(await cell.call()).toMatchObject({ status: 409 });
    await cell.expectObserved(409);
  }),

  row('fails a stream if it throws after the last item', ['items'], async (cell) => {
    const commit = onEnd(() => Promise.reject(conflict()));
    const callback = generator.callback(cell.source(generator, { items: 2 }));
    await cell.start(method().use(commit).callback(callback));
    expect(await cell.read()).toMatchObject({ status: 409 });
    await cell.expectObserved(409);
  }),

  ...KINDS.filter(({ isBytes }) => !isBytes).map((kind) =>
    row(`runs after ${kind.name}, before the caller hears of its end`, ['items'], async (cell) => {
      const source = cell.source(kind, { items: 2 });
      const { ends, builder } = slowHook(({ error }) => ({ error, isOpen: source.isOpen }));
      await cell.start(builder.callback(kind.callback(source)));
      expect(await cell.read()).toMatchObject({ status: 200, items: { length: 2 } });
      expect(ends).toEqual([{ error: undefined, isOpen: false }]);
    }),
  ),

  row('gets the error of a stream that fails', ['items'], async (cell) => {
    const { ends, builder } = slowHook();
    const source = cell.source(generator, { items: 1, after: 'fail' });
    await cell.start(builder.callback(generator.callback(source)));
    const outcome = await cell.read();
    expect(ends).toMatchObject([{ message: DETAIL }]);
    await cell.expectFault(outcome);
  }),

  row('runs once for a stream that is not read', [], async (cell) => {
    const source = cell.source(iterator, ENDLESS);
    const { ends, builder } = slowHook(() => ({ isOpen: source.isOpen }));
    await cell.start(builder.callback(iterator.callback(source)));
    await cell.read(0);
    await eventually(() => expect(ends).not.toEqual([]));
    await cell.close();
    expect(ends).toEqual([{ isOpen: false }]);
  }),
];
