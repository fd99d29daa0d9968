import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'vitest';
import type { Cell } from '../cell.js';
import { conflict, fault, heldCallback, undoable } from '../methods.js';
import { row } from '../row.js';
import { ENDLESS, generator, iterator } from '../sources.js';

/** Starts a method that makes a change and then runs `rest`. Resolves to the list of what was done. */
async function startChange(cell: Cell, rest, { use = [], ...options } = {}): Promise<string[]> {
  const done: string[] = [];
  const change = undoable().callback(async (params, call) => {
    await call.onUndo('t.revert', {});
    done.push('changed');
    return rest(params, call);
  });
  const revert = undoable('revert').callback(async (_, { signal }) => {
    await nextTurn();
    signal.throwIfAborted(); // the abort of a call must not stop its rollback
    done.push('reverted');
  });
  await cell.start([change, revert], { ...options, api: { use } });
  return done;
}

/** Middleware for the change alone. */
const around = (middleware) => ({
  use: [(call, next) => (call.method === 't.m' ? middleware(call, next) : next())],
});

const [KEPT, REVERTED] = [['changed'], ['changed', 'reverted']];

export const rollback = [
  row('a success is kept', ['changes'], async (cell) => {
    const done = await startChange(cell, () => 'done');
    expect(await cell.call()).toMatchObject({ status: 200 });
    await cell.close();
    expect(done).toEqual(KEPT);
  }),

  row('a failure, before the caller hears of it', ['changes'], async (cell) => {
    const done = await startChange(cell, () => Promise.reject(conflict()));
    expect(await cell.call()).toMatchObject({ status: 409 });
    expect(done).toEqual(REVERTED);
  }),

  row('middleware that fails after the method', ['changes'], async (cell) => {
    const refuse = (_, next) => next().then(() => Promise.reject(conflict()));
    const done = await startChange(cell, () => 'done', around(refuse));
    expect(await cell.call()).toMatchObject({ status: 409 });
    expect(done).toEqual(REVERTED);
  }),

  row('a function given to onEnd that throws', ['changes'], async (cell) => {
    const commit = (call, next) => {
      call.onEnd(() => Promise.reject(conflict()));
      return next();
    };
    const done = await startChange(cell, () => 'done', around(commit));
    expect(await cell.call()).toMatchObject({ status: 409 });
    expect(done).toEqual(REVERTED);
  }),

  row('a result that cannot be encoded', ['changes', 'encoding'], async (cell) => {
    const toJSON = (): never => {
      throw fault();
    };
    const done = await startChange(cell, () => ({ toJSON }));
    await cell.expectFault(await cell.call());
    expect(done).toEqual(REVERTED);
  }),

  row('a caller that goes', ['changes'], async (cell) => {
    const held = heldCallback();
    const done = await startChange(cell, held.callback);
    const answer = cell.call();
    await held.started();
    answer.hangUp();
    await cell.expectObserved(499);
    expect(done).toEqual(REVERTED);
  }),

  row('a call that a shutdown aborts', ['changes', 'a shutdown'], async (cell) => {
    const held = heldCallback();
    const done = await startChange(cell, held.callback, { closeTimeout: 10 });
    const answer = cell.call();
    await held.started();
    await cell.close();
    expect(done).toEqual(REVERTED);
    expect(await answer).toMatchObject({ status: 503 });
  }),

  row('a stream that is read to the end is kept', ['changes', 'items'], async (cell) => {
    const done = await startChange(cell, generator.callback(cell.source(generator, { items: 2 })));
    expect(await cell.read()).toMatchObject({ status: 200, items: ['a', 'b'] });
    await cell.close();
    expect(done).toEqual(KEPT);
  }),

  row('a stream that fails, before the caller hears of it', ['changes', 'items'], async (cell) => {
    const source = cell.source(generator, { items: 1, after: 'fail' });
    const done = await startChange(cell, generator.callback(source));
    const outcome = await cell.read();
    expect(done).toEqual(REVERTED);
    await cell.expectFault(outcome);
  }),

  ...Object.entries({ unread: 0, 'left half way': 1 }).map(([state, limit]) =>
    row(`a stream that is ${state}`, limit ? ['changes', 'items'] : ['changes'], async (cell) => {
      const done = await startChange(cell, iterator.callback(cell.source(iterator, ENDLESS)));
      await cell.read(limit);
      await cell.expectObserved(expect.any(Number));
      expect(done).toEqual(REVERTED);
    }),
  ),
];
