/** Background jobs. A job is a call of a method, which pg-boss keeps until it has succeeded. */
import { sql } from 'drizzle-orm';
import type { Call } from 'mcbain';
import type { Endpoint } from 'mcbain/endpoint';
import { fromDrizzle, type PgBoss } from 'pg-boss';
import { logger } from './log.ts';
import type { Database } from './store/database.ts';

const QUEUE = 'calls';

interface Job {
  readonly method: string;
  readonly params: object;
  /** The id of the request that queued the job, so that one search finds both in the logs. */
  readonly requestId: string;
}

export async function startQueue(boss: PgBoss): Promise<void> {
  await boss.on('error', (err) => logger.error({ err }, 'queue failed')).start();
  // A job whose process has died is given to another once it expires.
  await boss.createQueue(QUEUE, { expireInSeconds: 60, retryLimit: 10, retryBackoff: true });
}

/** Queues a job in the call's transaction, so it exists only if the call's changes do. */
export async function enqueue(
  { id, context: { boss, db } }: Pick<Call<{ boss: PgBoss; db: Database }>, 'id' | 'context'>,
  { method, params, at }: { method: string; params: object; at: Date },
): Promise<void> {
  const job: Job = { method, params, requestId: id };
  await boss.send(QUEUE, job, { startAfter: at, db: fromDrizzle(db, sql) });
}

/** Runs jobs as they fall due, until the function that it gives is called. */
export async function runJobs(
  boss: PgBoss,
  endpoint: Endpoint<object>,
): Promise<() => Promise<void>> {
  const options = { batchSize: 5, burstWhenBatchFull: true, perJobResults: true } as const;
  await boss.work<Job>(QUEUE, options, (jobs) =>
    Promise.all(
      jobs.map(async ({ id, signal, data: { method, params, requestId } }) => {
        const headers = { 'x-request-id': requestId };
        const reply = await endpoint.invoke({ method, params, headers, signal });
        return reply.kind === 'problem'
          ? { id, status: 'failed', output: reply.problem }
          : { id, status: 'completed' };
      }),
    ),
  );
  return async () => {
    await boss.offWork(QUEUE, { wait: true });
    await endpoint.close();
  };
}
