import pino from 'pino';
import { expect } from 'vitest';
import { method } from '../methods.js';
import { row } from '../row.js';

const KEY = 'hunter2';

const logging = method()
  .param('key', 'string', { secret: true })
  .callback(({ key }, { log }) => {
    log.warn({ user: { key } }, 'signed in');
    log.warn('%s has %d tries', key, 3);
    log.error(new RangeError(`${key} is too short`));
    return 1;
  });

export const logs = [
  row('a function makes a pino logger, once for a call', ['a remote caller'], async (cell) => {
    const lines = [];
    const logger = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
    const asked = [];
    function log(call) {
      asked.push({ ...call, context: call.context });
      return logger.child({ id: call.id });
    }
    const signIn = (_, next) => next({ context: { tenant: 'acme' } });
    await cell.start(logging, { log, api: { use: [signIn] } });
    await cell.call('m', { key: KEY });
    await cell.expectObserved(200);
    const [{ id }] = cell.events;
    const { transport } = cell.way;
    expect(asked).toMatchObject([{ id, method: 't.m', transport, context: { tenant: 'acme' } }]);
    expect(lines).toMatchObject([
      { id, level: 40, msg: 'signed in', user: { key: '***' } },
      { id, level: 40, msg: '*** has 3 tries' },
      { id, level: 50, err: { type: 'RangeError', message: '*** is too short' } },
    ]);
    expect(JSON.stringify(lines)).not.toContain(KEY);
  }),

  row('every argument reaches the log', [], async (cell) => {
    const lines = [];
    const write = (...parts) => lines.push(parts.join(' '));
    const callback = (_, { log }) => log.warn('one', 2, 'three');
    await cell.start(method().callback(callback), { log: { warn: write, error: write } });
    await cell.call();
    expect(lines).toEqual([expect.stringContaining('one 2 three')]);
  }),
];
