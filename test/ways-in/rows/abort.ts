import { once } from 'node:events';
import { connect } from 'node:net';
import { expect } from 'vitest';
import { heldCallback, method, timeout } from '../methods.js';
import { row } from '../row.js';
import { iterator } from '../sources.js';
import { eventually, gate, soon } from '../waiting.js';

const expectAborted = (held): Promise<unknown> =>
  eventually(() => expect(held.signal.aborted, 'call.signal.aborted').toBe(true));

export const abort = [
  row('the signal aborts when the caller goes', [], async (cell) => {
    const held = heldCallback();
    await cell.start(method().callback(held.callback));
    const answer = cell.call();
    await held.started();
    expect(held.signal.aborted).toBe(false);
    answer.hangUp();
    await expectAborted(held);
    await cell.expectObserved(499);
  }),

  row("a sibling's signal aborts when the caller goes", [], async (cell) => {
    const held = heldCallback();
    await cell.start([
      method().callback((_, { call }) => call('t.other')),
      method('other').callback((...given) => held.callback(...given)),
    ]);
    const answer = cell.call();
    await held.started();
    answer.hangUp();
    await expectAborted(held);
    await cell.expectObserved(499);
  }),

  row('the signal of a call that succeeds does not abort', [], async (cell) => {
    const held = heldCallback();
    held.finish();
    await cell.start(method().callback(held.callback));
    expect(await cell.call()).toMatchObject({ status: 200 });
    await cell.close();
    expect(held.signal.aborted).toBe(false);
  }),

  row('the signal aborts when middleware fails while the method runs', [], async (cell) => {
    const held = heldCallback();
    const timer = () => held.started().then(() => Promise.reject(timeout()));
    const race = (_, next) => Promise.race([next(), timer()]);
    await cell.start(method().use(race).callback(held.callback));
    expect(await cell.call()).toMatchObject({ status: 504 });
    expect(held.signal.aborted, 'call.signal.aborted').toBe(true);
    await cell.expectObserved(504);
  }),

  row('a signal that is first read after such a failure is aborted', [], async (cell) => {
    const [started, answered] = [gate(), gate()];
    const held = {};
    const timer = () => started.opened.then(() => Promise.reject(timeout()));
    const race = (_, next) => Promise.race([next(), timer()]);
    const callback = async (_, call) => {
      started.open();
      await answered.opened;
      held.signal = call.signal;
    };
    await cell.start(method().use(race).callback(callback));
    expect(await cell.call()).toMatchObject({ status: 504 });
    answered.open();
    await expectAborted(held);
  }),

  row('a stream that is returned after its caller has gone is closed', [], async (cell) => {
    const held = heldCallback();
    const source = cell.source(iterator, { items: 0, after: 'go quiet' });
    const returned = gate();
    const callback = async (params, call) => {
      await held.callback(params, call).catch(() => {});
      returned.open();
      return iterator.callback(source)(params, call);
    };
    await cell.start(method().callback(callback));
    const answer = cell.read();
    await held.started();
    answer.hangUp();
    await soon('the method to return', returned.opened);
    await eventually(() => expect(source.closes, 'closes of the source').toBe(1));
  }),

  row('pipelined streams are closed when their caller goes', ['pipelining'], async (cell) => {
    const sources = [1, 2, 3].map(() => cell.source(iterator, { items: 1, after: 'go quiet' }));
    const unused = [...sources];
    await cell.start(method().callback(() => iterator.callback(unused.shift())()));
    const socket = connect(Number(new URL(cell.url).port), '127.0.0.1');
    await once(socket, 'connect');
    socket.resume().write('GET /t/m HTTP/1.1\r\nhost: localhost\r\n\r\n'.repeat(sources.length));
    await eventually(() => expect(unused).toEqual([])).finally(() => socket.destroy());
    await cell.expectObserved(499, 499, 499);
  }),
];
