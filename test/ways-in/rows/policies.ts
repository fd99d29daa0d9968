import { provide } from 'mcbain';
import { idempotent, rateLimit } from 'mcbain/policies';
import { expect, vi } from 'vitest';
import { type Outcome, textOf } from '../cell.js';
import { conflict, fault, heldCallback, method } from '../methods.js';
import { row } from '../row.js';
import { eventually, gate, soon } from '../waiting.js';

const scope = (call) => call.headers.get('x-user');
const headers = { 'x-user': 'ada', 'idempotency-key': '"k"' };

const keyed = (name = 'm') =>
  provide(name)
    .route(`POST /routes/t.${name}`)
    .param('text', { string: true })
    .guard(idempotent({ scope, required: true }));

/** MCP tells of an error by its code alone. */
function expectRefusal({ status, told }: Outcome, code: string, expected: number): void {
  if (status === undefined) expect(told).toContain(code);
  else expect(status, told).toBe(expected);
}

export const policies = [
  row('rateLimit refuses a caller beyond the limit', [], async (cell) => {
    const work = vi.fn(() => 'done');
    const limited = method().use(rateLimit({ limit: 1, seconds: 600, key: scope }));
    await cell.start(limited.callback(work), { headers });
    expect(await cell.call()).toMatchObject({ status: 200 });
    expectRefusal(await cell.call(), 'TooManyRequests', 429);
    expect(work).toHaveBeenCalledOnce();
  }),

  row('a retry gets the first result, and other parameters get 422', ['changes'], async (cell) => {
    const work = vi.fn(() => ({ at: new Date(), random: Math.random() }));
    await cell.start(keyed().callback(work), { headers });
    const first = await cell.call('m', { text: 'one' });
    expect(textOf(first.value)).toContain('random');
    expect(await cell.call('m', { text: 'one' })).toEqual(first);
    expectRefusal(await cell.call('m', { text: 'two' }), 'IdempotencyKeyReused', 422);
    expect(work).toHaveBeenCalledOnce();
  }),

  row('a fault frees its key, and a refusal is kept', ['changes'], async (cell) => {
    const work = vi.fn(() => Promise.reject(conflict())).mockRejectedValueOnce(fault());
    await cell.start(keyed().callback(work), { headers });
    await cell.expectFault(await cell.call());
    for (const _ of ['the retry runs', 'the next does not'])
      expectRefusal(await cell.call(), 'Conflict', 409);
    expect(work).toHaveBeenCalledTimes(2);
  }),

  row('a retry gets 409 while the first call runs', ['changes'], async (cell) => {
    const held = heldCallback();
    await cell.start(keyed().callback(held.callback), { headers });
    const first = cell.call();
    await held.started();
    expectRefusal(await cell.call(), 'IdempotencyKeyInUse', 409);
    held.finish();
    expect(await first).toMatchObject({ status: 200 });
  }),

  row('a retry gets the result that a caller who hung up has missed', ['changes'], async (cell) => {
    const [started, finished] = [gate(), gate()];
    const work = vi.fn(async (_, { signal }) => {
      signal.addEventListener('abort', finished.open);
      started.open();
      await finished.opened;
      return 'done';
    });
    await cell.start(keyed().callback(work), { headers });
    const first = cell.call();
    await soon('the method to start', started.opened);
    first.hangUp();
    await eventually(() => expect(cell.events).toHaveLength(1));
    expect(await cell.call()).toMatchObject({ status: 200, value: 'done' });
    expect(work).toHaveBeenCalledOnce();
  }),

  row('a result that cannot be encoded frees its key', ['changes', 'encoding'], async (cell) => {
    const toJSON = (): never => {
      throw fault();
    };
    const work = vi.fn((): unknown => 'done').mockReturnValueOnce({ toJSON });
    await cell.start(keyed().callback(work), { headers });
    await cell.expectFault(await cell.call());
    expect(await cell.call()).toMatchObject({ status: 200, value: 'done' });
  }),

  row('a required key that is missing gets 400', ['changes'], async (cell) => {
    await cell.start(keyed().callback(() => 'done'));
    expectRefusal(await cell.call(), 'BadIdempotencyKey', 400);
  }),
];
