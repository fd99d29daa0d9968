import { middleware } from 'mcbain';
import type { Database } from './store/database.ts';

/**
 * Makes `context.db` a transaction for the rest of the call. It commits only once the result is
 * encoded, so a caller who is told of a failure finds nothing changed. Make it the last guard, so
 * that a refused call takes no connection.
 */
export const transaction = middleware.context<{ db: Database }>()(
  { runs: 'once' },
  (call, next) => {
    const result = Promise.withResolvers<Awaited<ReturnType<typeof next>>>();
    const end = Promise.withResolvers<{ error: unknown }>();

    const committed = call.context.db.transaction(async (db) => {
      // A method may outlive its timeout. It must stop before its connection goes back to the pool.
      result.resolve(await next({ context: { db } }));
      const { error } = await end.promise;
      if (error !== undefined) throw error;
    });
    call.onEnd(async (outcome) => {
      end.resolve(outcome);
      if (outcome.error === undefined) await committed;
    });

    committed.catch(result.reject);
    return result.promise;
  },
);
