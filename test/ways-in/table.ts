/** The rows of the table, and the tests that cross them with its columns. */
import { describe, expect, test } from 'vitest';
import { Cell } from './cell.js';
import { gapOf } from './gaps.js';
import type { Row } from './row.js';
import { abort } from './rows/abort.js';
import { endHooks } from './rows/end-hooks.js';
import { eventIds } from './rows/event-ids.js';
import { faults } from './rows/faults.js';
import { guards, timeouts } from './rows/guards.js';
import { isolation } from './rows/isolation.js';
import { logs } from './rows/logs.js';
import { next } from './rows/next.js';
import { observers } from './rows/observers.js';
import { policies } from './rows/policies.js';
import { refusals } from './rows/refusals.js';
import { requestIds } from './rows/request-ids.js';
import { rollback } from './rows/rollback.js';
import { secrets } from './rows/secrets.js';
import { shutdown } from './rows/shutdown.js';
import { streams } from './rows/streams.js';
import type { Way } from './way.types.js';

const ROWS: Record<string, Row[]> = {
  refusals,
  guards,
  timeouts,
  faults,
  secrets,
  observers,
  'request ids': requestIds,
  logs,
  abort,
  'call.onEnd': endHooks,
  'next()': next,
  isolation,
  streams,
  'event ids': eventIds,
  rollback,
  shutdown,
  policies,
};

async function runCell({ run }: Row, way: Way): Promise<void> {
  const cell = new Cell(way);
  const escaped: unknown[] = [];
  const note = (error: unknown): unknown => escaped.push(error);
  process.on('unhandledRejection', note).on('uncaughtException', note);
  try {
    await run(cell);
    await cell.expectNothingLeft();
    expect(escaped, 'unhandled errors').toEqual([]);
  } finally {
    await cell.dispose();
    process.off('unhandledRejection', note).off('uncaughtException', note);
  }
}

/** Declares a test for each row on each of these ways. */
export function testTable(ways: readonly Way[]): void {
  for (const [group, rows] of Object.entries(ROWS))
    for (const row of rows)
      describe(`${group}: ${row.title}`, () => {
        for (const way of ways) {
          const gap = gapOf(way.name, row.needs);
          if (gap) test.skip(`[${way.name}] does not apply: ${gap}`);
          else test(`[${way.name}]`, () => runCell(row, way));
        }
      });
}
