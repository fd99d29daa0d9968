import { randomBytes } from 'node:crypto';
import type { History } from './history.js';
import type { Log } from './log.types.js';

/** The log of a bus in one process, whose history is all that there is. */
export function memoryLog(history: History): Log {
  history.restart(randomBytes(8).toString('hex'), 0);
  return {
    append: async (message) => history.add(message),
    catchUp: async () => {},
    close: async () => {},
  };
}
