import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import type { Cell } from '../cell.js';
import { method } from '../methods.js';
import { row } from '../row.js';

function newStorage(): AsyncLocalStorage<string> {
  const storage = new AsyncLocalStorage<string>();
  onTestFinished(() => storage.disable()); // an enabled one slows every later promise
  return storage;
}

/** Only Alice signs in. One stranger calls at the same time, and so may wait in a backlog, and another calls later. */
async function expectOnlyAlice(cell: Cell, { signIn, read, api = {} }): Promise<void> {
  const seen = {};
  const whoAmI = method()
    .use((call, next) => {
      if (call.params.user === 'alice') signIn(call);
      return next();
    })
    .param('user', { required: true, matches: /^\w+$/ })
    .callback(({ user }, call) =>
      sleep(10).then(() => {
        seen[user] = read(call) ?? 'nobody';
      }),
    );
  await cell.start(whoAmI, { api, concurrency: 1 });
  await Promise.all([cell.call('m', { user: 'alice' }), cell.call('m', { user: 'beside' })]);
  await cell.call('m', { user: 'later' });
  expect(seen).toEqual({ alice: 'alice', beside: 'nobody', later: 'nobody' });
}

const SETUPS = {
  'a plain setup': () => ({ user: null }),
  'a setup with a getter': () => ({
    user: null,
    get now() {
      return Date.now();
    },
  }),
};

export const isolation = [
  ...Object.entries(SETUPS).map(([title, setup]) =>
    row(`a key written to the context stays in its call, with ${title}`, [], (cell) =>
      expectOnlyAlice(cell, {
        signIn: ({ context }) => Object.assign(context, { user: 'alice' }),
        read: ({ context }) => context.user,
        api: { setup },
      }),
    ),
  ),

  row('an AsyncLocalStorage store stays in its call', [], (cell) => {
    const storage = newStorage();
    return expectOnlyAlice(cell, {
      signIn: () => storage.enterWith('alice'),
      read: () => storage.getStore(),
    });
  }),

  row("a generator sees its call's AsyncLocalStorage store", ['items'], async (cell) => {
    const storage = newStorage();
    await cell.start(
      method()
        .use((_, next) => storage.run('alice', next))
        .callback(async function* () {
          yield storage.getStore();
          yield storage.getStore();
        }),
    );
    expect(await cell.read()).toMatchObject({ status: 200, items: ['alice', 'alice'] });
  }),
];
