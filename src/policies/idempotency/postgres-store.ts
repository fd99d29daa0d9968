import { DefinitionError } from '../../index.js';
import { COUNT, checkOptions, hasMembers, optional, type Rule } from '../options.js';
import type { IdempotencyStore } from './store.types.js';

/** The part of a `Pool` of node-postgres that the store uses. */
export interface PostgresPool {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** The options of `postgresStore`. */
export interface PostgresStoreOptions {
  /** The table, which is made on first use. It may have a schema. By default `mcbain_idempotency`. */
  readonly table?: string | undefined;
  /** How long after its process has died a running call's key is free again. By default 10. */
  readonly leaseSeconds?: number | undefined;
}

interface Row {
  readonly fingerprint: string;
  readonly outcome: string | null;
}

const UNDEFINED_TABLE = '42P01';
const SWEEP_MS = 60_000;

/** The name of the index is 11 characters longer, and PostgreSQL cuts a name at 63. */
const TABLE: Rule = [
  'a name such as keys or billing.keys, of up to 52 letters, digits and underscores',
  (value) => typeof value === 'string' && /^(\w{1,63}\.)?\w{1,52}$/.test(value),
];

/** All times are the database's, so the clocks of the processes need not agree. */
function statementsFor(name: string) {
  const table = `"${name.replace('.', '"."')}"`;
  const after = (seconds: string): string => `now() + make_interval(secs => ${seconds})`;
  const held = 'id = $1 AND token = $2 AND outcome IS NULL';
  return {
    // Without the lock, one of two processes that create the table at once would fail.
    create: `DO $$ BEGIN
      PERFORM pg_advisory_xact_lock(hashtext('${table}'));
      CREATE TABLE IF NOT EXISTS ${table} (
        id text PRIMARY KEY, token text NOT NULL, fingerprint text NOT NULL,
        outcome text, expires_at timestamptz NOT NULL);
      CREATE INDEX IF NOT EXISTS "${name.split('.').at(-1)}_expires_at" ON ${table} (expires_at);
    END $$`,
    claim: `INSERT INTO ${table} AS kept (id, token, fingerprint, expires_at)
      VALUES ($1, $2, $3, ${after('$4')})
      ON CONFLICT (id) DO UPDATE
      SET token = $2, fingerprint = $3, outcome = NULL, expires_at = excluded.expires_at
      WHERE kept.expires_at <= now() RETURNING id`,
    read: `SELECT fingerprint, outcome FROM ${table} WHERE id = $1`,
    renew: `UPDATE ${table} SET expires_at = ${after('$3')} WHERE ${held} RETURNING id`,
    finish: `UPDATE ${table} SET outcome = $3, expires_at = ${after('$4')} WHERE ${held}`,
    release: `DELETE FROM ${table} WHERE ${held}`,
    // A call that is late to renew keeps its claim, as long as no retry has taken it.
    sweep: `DELETE FROM ${table} WHERE expires_at < now()
      AND (outcome IS NOT NULL OR expires_at < now() - interval '1 day')`,
  };
}

/**
 * A store for `idempotent` that several processes share. It holds no connection while a method runs.
 *
 * @example
 * idempotent({ scope: (call) => call.context.user.id, store: postgresStore(new pg.Pool()) });
 */
export function postgresStore(
  pool: PostgresPool,
  options: PostgresStoreOptions = {},
): IdempotencyStore {
  if (!hasMembers(pool, { query: 'function' }))
    throw new DefinitionError('postgresStore(): the first argument must be a Pool of pg.');
  checkOptions('postgresStore()', options, {
    table: optional(TABLE),
    leaseSeconds: optional(COUNT),
  });
  const { table = 'mcbain_idempotency', leaseSeconds = 10 } = options;
  const sql = statementsFor(table);
  let nextSweep = 0;

  /** The table is made only when it is missed, so a role that cannot create tables works too. */
  async function rowsOf(statement: string, ...values: unknown[]): Promise<unknown[]> {
    try {
      return (await pool.query(statement, values)).rows;
    } catch (error) {
      if ((error as { code?: unknown } | undefined)?.code !== UNDEFINED_TABLE) throw error;
      await pool.query(sql.create);
      return (await pool.query(statement, values)).rows;
    }
  }

  /** No call waits for a sweep, and one that fails leaves its rows to the next. */
  function sweepIfDue(): void {
    if (Date.now() < nextSweep) return;
    nextSweep = Date.now() + SWEEP_MS;
    rowsOf(sql.sweep).catch(() => {});
  }

  return {
    leaseSeconds,
    async claim(id, token, fingerprint) {
      const claimed = await rowsOf(sql.claim, id, token, fingerprint, leaseSeconds);
      sweepIfDue();
      if (claimed.length > 0) return undefined;
      // A key that was freed between the two statements counts as still in use.
      const [row = { fingerprint, outcome: null }] = (await rowsOf(sql.read, id)) as Row[]; // as selected
      return { fingerprint: row.fingerprint, outcome: row.outcome ?? undefined };
    },
    renew: async (id, token) => (await rowsOf(sql.renew, id, token, leaseSeconds)).length > 0,
    async finish(id, token, outcome, seconds) {
      await rowsOf(sql.finish, id, token, outcome, seconds);
    },
    async release(id, token) {
      await rowsOf(sql.release, id, token);
    },
  };
}
