import { eq } from 'drizzle-orm';
import { type Database, violates } from './database.js';
import { type Account, type Changes, users } from './tables.js';

type Taken = 'EmailTaken' | 'UsernameTaken';

function whatIsTaken(error: unknown): Taken {
  if (violates(error, 'users.email')) return 'EmailTaken';
  if (violates(error, 'users.username')) return 'UsernameTaken';
  throw error;
}

export function findAccount<TKey extends 'id' | 'email'>(
  db: Database,
  key: TKey,
  value: Account[TKey],
): Promise<Account | undefined> {
  const column: (typeof users)['id' | 'email'] = users[key];
  return db.select().from(users).where(eq(column, value)).get();
}

export function addAccount(
  db: Database,
  account: typeof users.$inferInsert,
): Promise<Account | Taken> {
  return db.insert(users).values(account).returning().get().catch(whatIsTaken);
}

export function changeAccount(
  db: Database,
  { id }: Account,
  changes: Changes<Account>,
): Promise<Account | Taken> {
  return db.update(users).set(changes).where(eq(users.id, id)).returning().get().catch(whatIsTaken);
}
