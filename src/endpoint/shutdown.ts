/** What callers and the process are told of a graceful shutdown. Its stages are in core/lifecycle. */

import { McBainError } from '../core/errors/errors.js';
import { messageOf } from '../core/errors/thrown.js';
import type { Problem } from './wire-format.js';

/** What the caller of an interrupted call is told. */
export const SHUTTING_DOWN = {
  type: 'about:blank',
  title: 'Service Unavailable',
  status: 503,
  detail: 'The server is shutting down',
  code: 'ServiceUnavailable',
  name: 'McBainError',
} as const satisfies Problem;

export const shuttingDown = (): McBainError => new McBainError(SHUTTING_DOWN.detail, SHUTTING_DOWN);

export const cutOffMessage = (count: number): string =>
  `The server shut down with ${count} ${count === 1 ? 'call' : 'calls'} cut off.`;

/** The servers that a signal is still waiting for. */
let closing = 0;

/** Returns the function that stops listening. A program with a listener of its own exits by itself. */
export function closeOnSignals(
  signals: readonly NodeJS.Signals[],
  close: () => Promise<number>,
): () => void {
  const forget = (): void => {
    for (const signal of signals) process.off(signal, onSignal);
  };
  async function onSignal(signal: NodeJS.Signals): Promise<void> {
    forget(); // a second signal ends the process at once
    closing++;
    await Promise.resolve(); // lets the other servers of this process stop listening too
    const isAlone = process.listenerCount(signal) === 0;
    const complaint = await close().then((cut) => cut > 0 && cutOffMessage(cut), messageOf);
    if (complaint) {
      console.error(complaint);
      process.exitCode ||= 1;
    }
    if (--closing === 0 && isAlone) process.exit();
  }
  for (const signal of signals) process.on(signal, onSignal);
  return forget;
}
