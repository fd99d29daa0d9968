import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { JobQueue, type Queued } from '../../../src/transports/nats/worker/queue.js';

interface Call extends Queued {
  readonly id: unknown;
  timer?: NodeJS.Timeout;
  isLate?: boolean;
}

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** A queue on a fake clock, whose jobs each take `ms`, whether or not their callers still wait. */
function queueOf(concurrency: number, backlog: number, ms: number) {
  const [done, dropped]: [unknown[], unknown[]] = [[], []];
  const queue = new JobQueue<Call>({
    concurrency,
    backlog,
    run: (job) =>
      void setTimeout(() => {
        clearTimeout(job.timer);
        if (!job.isLate) done.push(job.id);
        queue.finish();
      }, ms),
    drop(job) {
      clearTimeout(job.timer);
      dropped.push(job.id);
    },
  });
  function call(id: unknown, patience?: number, hasDeadline = patience !== undefined): boolean {
    const job: Call = { id, size: 1, hasDeadline };
    if (!queue.makeRoomFor(job)) return false;
    if (patience)
      job.timer = setTimeout(() => queue.giveUp(Object.assign(job, { isLate: true })), patience);
    queue.add(job);
    return true;
  }
  return { call, done, dropped };
}

test.each([
  { load: 10, backlog: 1000, ms: 200, hasDeadline: true },
  { load: 10, backlog: 1000, ms: 200, hasDeadline: false },
  { load: 10, backlog: 1000, ms: 900, hasDeadline: true },
  { load: 10, backlog: 20, ms: 200, hasDeadline: true },
  { load: 10, backlog: 2, ms: 800, hasDeadline: true },
  { load: 1.25, backlog: 1000, ms: 200, hasDeadline: true },
])('keeps its rate when callers wait a second: %o', ({ load, backlog, ms, hasDeadline }) => {
  const { call, done } = queueOf(4, backlog, ms);
  for (let id = 0; id < 100 * load; id++) {
    call(id, 1000, hasDeadline);
    vi.advanceTimersByTime(ms / 4 / load);
  }
  expect(done.length).toBeGreaterThanOrEqual(80);
});

test('calls take turns in order while nobody gives up', () => {
  const { call, done } = queueOf(1, 3, 100);
  expect([0, 1, 2, 3, 4].map((id) => call(id, 1000))).toEqual([true, true, true, true, false]);
  vi.runAllTimers();
  expect(done).toEqual([0, 1, 2, 3]);
});

test('a call that is given up leaves the backlog at once', () => {
  const { call, dropped } = queueOf(1, 1, 1000);
  call('running');
  call('hasty', 100);
  vi.advanceTimersByTime(100);
  expect([dropped, call('next')]).toEqual([['hasty'], true]);
});

test('the order comes back after one caller has given up', () => {
  const { call, done } = queueOf(1, 10, 100);
  for (const id of [0, 1, 2, 3, 4]) call(id, id === 1 ? 80 : 1000);
  vi.runAllTimers();
  expect(done).toEqual([0, 4, 2, 3]);
});

test('a call without a deadline gets its turn in a flood of calls with one', () => {
  const { call, done } = queueOf(1, 1000, 100);
  for (let id = 0; id < 400; id++) {
    if (id === 200) call('patient');
    call(id, 500);
    vi.advanceTimersByTime(10);
  }
  expect(done).toContain('patient');
});
