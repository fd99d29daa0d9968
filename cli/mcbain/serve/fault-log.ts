/** What `mcbain serve` and `mcbain work` print for a fault. */
import type { Io } from '../../terminal/io.js';
import { describeThrown, say } from './process.js';

/** The id leads to the call's line in the access log, also in that of another process. */
export function logFault(io: Io, where: string, error: unknown, id?: string): Promise<void> {
  return say(io, `${where}: ${describeThrown(error)}${id ? `\n    request id: ${id}` : ''}`);
}
