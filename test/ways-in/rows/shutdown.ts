import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { heldCallback, method } from '../methods.js';
import { row } from '../row.js';
import { KINDS } from '../sources.js';
import { eventually } from '../waiting.js';

/** Options for an API whose `setup` gives `teardown` to `onClose`. */
const tearingDown = (teardown: () => unknown) => ({
  setup({ onClose }) {
    onClose(teardown);
    return {};
  },
});

/** Starts a held method. `order` tells when its callback has ended, and when teardown has run. */
async function startHeld(cell, options = {}) {
  const held = heldCallback();
  const order: string[] = [];
  const callback = async (params, call) => {
    try {
      return await held.callback(params, call);
    } finally {
      await sleep(10); // so that a teardown that did not wait would be first
      order.push('call');
    }
  };
  const api = tearingDown(() => order.push('teardown'));
  await cell.start(method().callback(callback), { api, ...options });
  const answer = cell.call();
  await held.started();
  return { held, order, answer };
}

export const shutdown = [
  row('a running call finishes, and teardown runs after it', ['a shutdown'], async (cell) => {
    const { held, order, answer } = await startHeld(cell);
    const closed = cell.close();
    held.finish();
    await closed;
    expect(order).toEqual(['call', 'teardown']);
    expect(await answer).toMatchObject({ status: 200 });
    expect(held.signal.aborted).toBe(false);
  }),

  row('teardown waits for a call whose caller has gone', [], async (cell) => {
    const { order, answer } = await startHeld(cell);
    answer.hangUp();
    await cell.close();
    expect(order).toEqual(['call', 'teardown']);
  }),

  row('a call is aborted at closeTimeout, with 503', ['a shutdown'], async (cell) => {
    const { order, answer } = await startHeld(cell, { closeTimeout: 10 });
    await cell.close();
    expect(order).toEqual(['call', 'teardown']);
    expect(await answer).toMatchObject({ status: 503 });
  }),

  row('new calls are refused, during it and after it', ['a shutdown'], async (cell) => {
    const [held, other] = [heldCallback(), vi.fn()];
    await cell.start([method().callback(held.callback), method('other').callback(other)]);
    const answer = cell.call();
    await held.started();
    async function expectRefused(): Promise<void> {
      other.mockClear();
      // A server that has stopped listening gives no status of its own.
      expect([502, 503, undefined]).toContain((await cell.call('other')).status);
      expect(other).not.toHaveBeenCalled();
    }
    const closed = cell.close();
    await eventually(expectRefused); // a broker takes a moment to hear of it
    held.finish();
    await closed;
    expect(await answer).toMatchObject({ status: 200 });
    await expectRefused();
  }),

  ...KINDS.filter(({ isBytes }) => !isBytes).map((kind) =>
    row(
      `a subscriber to ${kind.name} that is quiet gets 503, and teardown runs after it`,
      ['a shutdown', 'items', ...(kind.needs?.toEnd ?? [])],
      async (cell) => {
        const source = cell.source(kind, { items: 1, after: 'go quiet' });
        const teardown = vi.fn(() => source.isOpen);
        const options = { api: tearingDown(teardown), closeTimeout: 10 };
        await cell.start(method().callback(kind.callback(source)), options);
        const answer = cell.read();
        await source.wentQuiet();
        await cell.close();
        expect(teardown.mock.results, 'whether it was open').toMatchObject([{ value: false }]);
        expect(await answer).toMatchObject({ status: 503 });
      },
    ),
  ),
];
