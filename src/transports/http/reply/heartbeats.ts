/** What a quiet stream sends, so that a proxy does not take its connection for dead. */

import { within } from '../../../core/values/promises.js';
import { CONTROL_START } from '../../../endpoint/wire-format.js';
import type { Heartbeat } from '../exchange.types.js';

/** Well within the idle timeout of any proxy. */
export const HEARTBEAT_MS = 5000;

/** Yields `beat` now and then until `work` settles, and returns its value. */
export async function* beatUntil<TValue>(
  work: Promise<TValue>,
  beat: string,
): AsyncGenerator<string, TValue> {
  const boxed = work.then((value) => ({ value }));
  while (!(await within(HEARTBEAT_MS, boxed))) yield beat;
  return work;
}

export const EVENT_COMMENT = ':\n\n';

export const COMMENTS: Heartbeat = { beat: () => EVENT_COMMENT, resume: (frame) => frame };

/** JSON may start with spaces. A control line is known by its start, so it gets a fresh line. */
export const SPACES: Heartbeat = {
  beat: () => ' ',
  resume: (line) => (line.startsWith(CONTROL_START) ? `\n${line}` : line),
};

const WAITING = `${CONTROL_START}wait":true`;

/**
 * Clients of 0.1.0 and 0.2.0 refuse a blank line, and take an indented control line for an item.
 * So each heartbeat is one more character of a control line, which the next frame completes.
 */
export const SLOW_CONTROL_LINE: Heartbeat = {
  beat(sent, isAfterBytes) {
    // The client of 0.2.0 reads `$bytes` only as the first key, and more bytes are likely to follow.
    if (isAfterBytes && sent === CONTROL_START.length) return undefined;
    return WAITING[sent] ?? ' ';
  },
  resume(line, sent) {
    const control = line.startsWith(CONTROL_START) ? line : `{"$item":${line.trimEnd()}}\n`;
    return sent <= CONTROL_START.length
      ? control.slice(sent)
      : `${WAITING.slice(sent)},${control.slice(1)}`;
  },
};
