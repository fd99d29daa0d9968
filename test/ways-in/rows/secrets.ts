import { MethodError } from 'mcbain';
import { expect } from 'vitest';
import { type Cell, type Outcome, textOf } from '../cell.js';
import { method } from '../methods.js';
import { row } from '../row.js';

const params = { password: 'correct-horse-battery' };
const REDACTED = /tried \*\*\*/;
const withSecret = () => method().param('password', 'string', { secret: true });
const leak = (password: string): Error => new Error(`tried ${password}`);

/** Call it before a row takes its faults out. */
async function expectKept(cell: Cell, outcome: Outcome, status: unknown): Promise<void> {
  await cell.expectObserved(status);
  expect(textOf([outcome, cell.faults, cell.logs, cell.events])).not.toContain(params.password);
}

export const secrets = [
  row('in a fault', ['redaction'], async (cell) => {
    await cell.start(withSecret().callback(({ password }) => Promise.reject(leak(password))));
    const outcome = await cell.call('m', params);
    await expectKept(cell, outcome, 500);
    expect(textOf(cell.events)).toMatch(REDACTED);
    await cell.expectFault(outcome, REDACTED);
  }),

  row('in the message and the data of a refusal by middleware', ['redaction'], async (cell) => {
    const refuse = ({ params: { password } }) => {
      const message = `tried ${password}`;
      throw new MethodError('Unauthorized', { status: 401, message, data: { password } });
    };
    const callback = () => 1;
    await cell.start(withSecret().use(refuse).callback(callback));
    const outcome = await cell.call('m', params);
    await expectKept(cell, outcome, 401);
    if (cell.has('body')) expect(outcome.told).toMatch(REDACTED);
  }),

  row('in the log', ['redaction'], async (cell) => {
    await cell.start(
      withSecret().callback(({ password }, { log }) => {
        log.warn(`tried ${password}`);
        return 'done';
      }),
    );
    await expectKept(cell, await cell.call('m', params), 200);
    expect(cell.logs).toEqual([expect.stringMatching(REDACTED)]);
  }),

  row('in the failure of a stream', ['redaction', 'items'], async (cell) => {
    await cell.start(
      withSecret().callback(async function* ({ password }) {
        yield 'a';
        throw leak(password);
      }),
    );
    const outcome = await cell.read(undefined, params);
    await expectKept(cell, outcome, 500);
    await cell.expectFault(outcome, REDACTED);
  }),

  row('in the failure of a function given to onEnd', ['redaction'], async (cell) => {
    const commit = (call, next) => {
      call.onEnd(() => Promise.reject(leak(call.params.password)));
      return next();
    };
    const callback = () => 1;
    await cell.start(withSecret().use(commit).callback(callback));
    const outcome = await cell.call('m', params);
    await expectKept(cell, outcome, 500);
    await cell.expectFault(outcome, REDACTED);
  }),

  row('in an error that middleware drops', ['redaction'], async (cell) => {
    const forgetful = async (_, next) => void next();
    const callback = ({ password }) => Promise.reject(leak(password));
    await cell.start(withSecret().use(forgetful).callback(callback));
    const outcome = await cell.call('m', params);
    await expectKept(cell, outcome, expect.any(Number));
    await cell.expectReported(REDACTED);
  }),
];
