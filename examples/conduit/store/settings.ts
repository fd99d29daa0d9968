import type { Database } from './database.js';
import { settings } from './tables.js';

/** Returns the stored value, or stores this one. Processes that race all get the same value. */
export async function settleSetting(db: Database, name: string, value: string): Promise<string> {
  const stored = await db
    .insert(settings)
    .values({ name, value })
    .onConflictDoUpdate({ target: settings.name, set: { name } })
    .returning()
    .get();
  return stored.value;
}
