/**
 * Several processes may share the file. Each write is one statement, and constraints settle races.
 * No transaction stays open across an `await`: the driver waits for a lock synchronously, so two in
 * one process would block each other.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { type Client, createClient, LibsqlError } from '@libsql/client/sqlite3';
import type { LibSQLDatabase } from 'drizzle-orm/libsql';
import { drizzle } from 'drizzle-orm/libsql/sqlite3';
import { CREATE_TABLES } from './tables.js';

export type Database = LibSQLDatabase & { $client: Client };

/** How long a write waits for another process's lock. */
const BUSY_TIMEOUT_MS = 10_000;

/** SQLite does not wait for the lock that a change of journal mode needs, so this retries. */
async function enableWal(client: Client): Promise<void> {
  for (const deadline = Date.now() + BUSY_TIMEOUT_MS; ; await sleep(20)) {
    try {
      return await client.executeMultiple('pragma journal_mode = wal');
    } catch (error) {
      const isBusy = error instanceof LibsqlError && error.code === 'SQLITE_BUSY';
      if (!isBusy || Date.now() > deadline) throw error;
    }
  }
}

/** Opens a path, a `file:` URL or `:memory:`, and creates what is missing. */
export async function openDatabase(location: string): Promise<Database> {
  const url = /^(file:|:memory:$)/.test(location) ? location : pathToFileURL(location).href;
  const client = createClient({ url, timeout: BUSY_TIMEOUT_MS, concurrency: 1 });
  await enableWal(client);
  await client.executeMultiple(`
    pragma foreign_keys = on;
    begin immediate; ${CREATE_TABLES} commit;
  `);
  return drizzle(client);
}

/** Whether a query failed on a constraint, such as `users.email` or `FOREIGN KEY`. */
export function violates(error: unknown, constraint: string): boolean {
  const cause = error instanceof Error ? error.cause : undefined;
  return (
    cause instanceof LibsqlError &&
    cause.code.startsWith('SQLITE_CONSTRAINT') &&
    cause.message.includes(constraint)
  );
}
