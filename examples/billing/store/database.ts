/** The two kinds of database. No other file of the store knows which one is in use. */
import type { BetterAuthOptions } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { drizzle, type NodePgQueryResultHKT } from 'drizzle-orm/node-postgres';
import type { PgDatabase } from 'drizzle-orm/pg-core';
import type { PgliteQueryResultHKT } from 'drizzle-orm/pglite';
import pg from 'pg';
import { fromPglite, PgBoss } from 'pg-boss';
import { logger } from '../log.ts';
import { CREATE_TABLES } from './tables.ts';

/** The database, or a transaction on it. */
export type Database = PgDatabase<NodePgQueryResultHKT | PgliteQueryResultHKT>;

/** One database, as Drizzle, Better Auth, `idempotent` and pg-boss each reach it. Its tables exist. */
export interface Connection {
  readonly db: Database;
  readonly authDatabase: BetterAuthOptions['database'];
  readonly keyPool: { query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }> };
  readonly boss: PgBoss;
  close(): Promise<void>;
}

/** A pool that connects on first use, never waits for long, and outlives a restart of PostgreSQL. */
function createPool(connectionString: string): pg.Pool {
  const timeouts = { connectionTimeoutMillis: 5000, statement_timeout: 10_000 };
  return new pg.Pool({ connectionString, allowExitOnIdle: true, ...timeouts })
    .on('connect', (client) => client.on('error', (err) => logger.warn({ err }, 'connection lost')))
    .on('error', () => {}); // The connection's own listener has logged it.
}

async function createAuthTables(database: Connection['authDatabase']): Promise<void> {
  await (await getMigrations({ database })).runMigrations();
}

/** PostgreSQL, which any number of processes may share. */
export async function openPostgres(url: string): Promise<Connection> {
  const pool = createPool(url);
  const db = drizzle(pool, { casing: 'snake_case' });
  await db.transaction(async (tx) => {
    // Processes that start together take turns.
    await tx.execute(`select pg_advisory_xact_lock(hashtext('billing tables'))`);
    await createAuthTables(pool);
    await tx.execute(CREATE_TABLES);
  });
  // Idempotency keys have their own pool, since calls in transactions could leave them no connection.
  const keyPool = createPool(url);
  async function close(): Promise<void> {
    await Promise.all([pool.end(), keyPool.end()]);
  }
  return { db, authDatabase: pool, keyPool, boss: new PgBoss(url), close };
}

/** PGlite in this process's memory. It is loaded only here, so production need not install it. */
export async function openPglite(): Promise<Connection> {
  const { PGlite } = await import('@electric-sql/pglite');
  const { drizzle } = await import('drizzle-orm/pglite');
  const { PGliteDialect } = await import('kysely');
  const pglite = await PGlite.create();
  const authDatabase = { dialect: new PGliteDialect({ pglite }), type: 'postgres' } as const;
  await createAuthTables(authDatabase);
  await pglite.exec(CREATE_TABLES);
  return {
    db: drizzle(pglite, { casing: 'snake_case' }),
    authDatabase,
    keyPool: pglite,
    boss: new PgBoss({ db: fromPglite(pglite), backend: 'pglite' }),
    close: () => pglite.close(),
  };
}
