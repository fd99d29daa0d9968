/** A running method's log messages and progress, on standard error. */

import { LOG_LEVELS } from '../../../src/core/call/active-call.js';
import type { Logger, LogLevel, Progress } from '../../../src/core/declare/call.types.js';
import { printable, printableLine } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import { progressBar, progressText } from './progress.js';

export interface Reporter {
  readonly log: Logger;
  readonly progress: (progress: Progress) => void;
  /** Takes the bar off the screen. A later report draws it again. */
  readonly clear: () => void;
}

const REDRAW_MS = 80;
const RELOG_MS = 1000;
const ERASE_LINE = '\r\x1b[K';

export function createReporter(io: Io, level: LogLevel | 'off'): Reporter {
  const shown = level === 'off' ? [] : LOG_LEVELS.slice(0, LOG_LEVELS.indexOf(level) + 1);
  const say = (text: string): void => void write(io.stderr, text).catch(() => {});
  let bar = '';
  let reported = Number.NEGATIVE_INFINITY;

  const logger =
    (name: LogLevel) =>
    (...parts: unknown[]): void => {
      if (!shown.includes(name)) return;
      const text = process.getBuiltinModule('node:util').format(...parts);
      say(`${bar && ERASE_LINE}${name}: ${printable(text)}\n${bar}`);
    };

  function progress(given: Progress): void {
    if (!shown.includes('warn')) return;
    const draws = io.stderr.isTTY && io.env.TERM !== 'dumb';
    if (given.done !== given.total && Date.now() - reported < (draws ? REDRAW_MS : RELOG_MS))
      return;
    reported = Date.now();
    const safe = { ...given, message: printableLine(given.message ?? '') };
    if (draws) bar = progressBar(safe, io.stderr.columns || 80);
    say(draws ? ERASE_LINE + bar : `progress: ${progressText(safe)}\n`);
  }

  function clear(): void {
    if (bar) say(ERASE_LINE);
    bar = '';
  }

  const log = Object.fromEntries(LOG_LEVELS.map((name) => [name, logger(name)])) as Record<
    LogLevel,
    Logger[LogLevel]
  >;
  return { log, progress, clear };
}
