import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { heldCallback, method, refusal, undoable } from '../methods.js';
import { row } from '../row.js';
import { ENDLESS, generator, iterator } from '../sources.js';
import { eventually } from '../waiting.js';

const inOrg = (name = 'm') =>
  method(name)
    .param('org', { matches: /^\w+$/, default: 'own' })
    .guard((call, next) => {
      if (call.params.org !== 'own') throw refusal();
      return next({ context: { role: 'admin' } });
    });

const never = () => new Promise(() => {});

export const guards = [
  row('a guard gets validated parameters, and adds to the context', ['body'], async (cell) => {
    await cell.start(inOrg().callback((_, { context }) => context.role));
    expect(await cell.call()).toMatchObject({ status: 200, value: 'admin' });
  }),

  row('a guard refuses after validation, and the method does not run', [], async (cell) => {
    const callback = vi.fn();
    await cell.start(inOrg().callback(callback));
    expect(await cell.call('m', { org: '?' })).toMatchObject({ status: 400 });
    expect(await cell.call('m', { org: 'other' })).toMatchObject({ status: 401 });
    expect(callback).not.toHaveBeenCalled();
  }),

  row('a stream behind a guard is closed when its caller leaves', ['items'], async (cell) => {
    await cell.start(inOrg().callback(iterator.callback(cell.source(iterator, ENDLESS))));
    expect(await cell.read(1)).toMatchObject({ status: 200, items: ['a'] });
  }),

  row('an internal method does not exist for a remote caller', [], async (cell) => {
    const callback = vi.fn(() => 'done');
    const outer = method('outer').callback((_, { call }) => call('t.m'));
    await cell.start([method().internal().callback(callback), outer]);
    const isRemote = cell.has('a remote caller');
    expect((await cell.call()).status === 200).toBe(!isRemote);
    expect(callback).toHaveBeenCalledTimes(isRemote ? 0 : 1);
    expect(await cell.call('outer')).toMatchObject({ status: 200 });
  }),
];

export const timeouts = [
  row('a slow call is aborted, and fails with 504', [], async (cell) => {
    const held = heldCallback();
    await cell.start(method().timeout(20).callback(held.callback));
    expect(await cell.call()).toMatchObject({ status: 504 });
    expect(held.signal.reason.code).toBe('Timeout');
    await cell.expectObserved(504);
  }),

  row(
    'a method that ignores its signal holds up neither its caller nor a shutdown',
    [],
    async (cell) => {
      await cell.start(inOrg().timeout(20).callback(never));
      expect(await cell.call()).toMatchObject({ status: 504 });
    },
  ),

  row('a stream without a first item', ['items'], async (cell) => {
    const source = cell.source(iterator, { items: 0, after: 'go quiet' });
    await cell.start(method().timeout(20).callback(iterator.callback(source)));
    expect(await cell.read()).toMatchObject({ status: 504, items: [] });
  }),

  row('a stream that is returned too late is closed', [], async (cell) => {
    const make = iterator.callback(cell.source(iterator, ENDLESS));
    const late = vi.fn((...given) => sleep(40).then(() => make(...given)));
    await cell.start(method().timeout(10).callback(late));
    expect(await cell.read()).toMatchObject({ status: 504 });
    await late.mock.results[0].value;
  }),

  row('a stream may be slow after its first item', ['items'], async (cell) => {
    const items = generator.callback(cell.source(generator, { items: 1 }));
    async function* slowly(params, call) {
      yield* items(params, call);
      await sleep(550, undefined, { signal: call.signal });
    }
    await cell.start(method().timeout(500).callback(slowly));
    expect(await cell.read()).toMatchObject({ status: 200, items: ['a'] });
  }),

  row('a change in progress is finished, and then rolled back', ['changes'], async (cell) => {
    const done = [];
    const change = undoable()
      .timeout(20)
      .use((_, next) => next())
      .callback(async (_, { onUndo, signal }) => {
        await onUndo('t.revert', {});
        await eventually(() => expect(signal.aborted).toBe(true));
        done.push('changed');
      });
    await cell.start([change, undoable('revert').callback(() => void done.push('reverted'))]);
    expect(await cell.call()).toMatchObject({ status: 504 });
    expect(done).toEqual(['changed', 'reverted']);
  }),
];
