import { and, eq, exists, type SQL } from 'drizzle-orm';
import type { Database } from './database.js';
import { type Account, follows, users, type Viewer } from './tables.js';

export type Profile = Pick<Account, 'username' | 'bio' | 'image'> & { following: boolean };

export const PROFILE_COLUMNS = { username: users.username, bio: users.bio, image: users.image };

/** Whether the viewer follows the query's row of `users`. No user has the id 0. */
export function isFollowed(db: Database, viewer: Viewer): SQL<boolean> {
  const link = and(eq(follows.followerId, viewer?.id ?? 0), eq(follows.followedId, users.id));
  return exists(db.select().from(follows).where(link)).mapWith(Boolean);
}

export function findProfile(
  db: Database,
  viewer: Viewer,
  username: string,
): Promise<(Profile & { id: number }) | undefined> {
  return db
    .select({ id: users.id, ...PROFILE_COLUMNS, following: isFollowed(db, viewer) })
    .from(users)
    .where(eq(users.username, username))
    .get();
}

export async function ownProfile(db: Database, me: Account): Promise<Profile> {
  const { id, username, bio, image } = me;
  const self = and(eq(follows.followerId, id), eq(follows.followedId, id));
  return { username, bio, image, following: (await db.$count(follows, self)) > 0 };
}

export async function setFollowing(
  db: Database,
  me: Account,
  username: string,
  following: boolean,
): Promise<Profile | undefined> {
  const profile = await findProfile(db, me, username);
  if (!profile) return undefined;
  await (following
    ? db.insert(follows).values({ followerId: me.id, followedId: profile.id }).onConflictDoNothing()
    : db
        .delete(follows)
        .where(and(eq(follows.followerId, me.id), eq(follows.followedId, profile.id))));
  return { ...profile, following };
}
