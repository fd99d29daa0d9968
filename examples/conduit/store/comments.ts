import { and, desc, eq, getTableColumns } from 'drizzle-orm';
import { type Database, violates } from './database.js';
import { isFollowed, ownProfile, PROFILE_COLUMNS, type Profile } from './profiles.js';
import { type Account, articles, comments, users, type Viewer } from './tables.js';

export type Comment = typeof comments.$inferSelect & { author: Profile };

function findArticleId(db: Database, slug: string): Promise<{ id: number } | undefined> {
  return db.select({ id: articles.id }).from(articles).where(eq(articles.slug, slug)).get();
}

/** Returns undefined if there is no such article. */
export async function listComments(
  db: Database,
  viewer: Viewer,
  slug: string,
): Promise<Comment[] | undefined> {
  const article = await findArticleId(db, slug);
  if (!article) return undefined;
  const author = { ...PROFILE_COLUMNS, following: isFollowed(db, viewer) };
  return db
    .select({ ...getTableColumns(comments), author })
    .from(comments)
    .innerJoin(users, eq(users.id, comments.authorId))
    .where(eq(comments.articleId, article.id))
    .orderBy(desc(comments.id));
}

export function findComment(
  db: Database,
  slug: string,
  id: number,
): Promise<{ authorId: number } | undefined> {
  return db
    .select({ authorId: comments.authorId })
    .from(comments)
    .innerJoin(articles, eq(articles.id, comments.articleId))
    .where(and(eq(comments.id, id), eq(articles.slug, slug)))
    .get();
}

/** Returns undefined if there is no such article, or if it is deleted meanwhile. */
export async function addComment(
  db: Database,
  me: Account,
  slug: string,
  body: string,
): Promise<Comment | undefined> {
  const article = await findArticleId(db, slug);
  if (!article) return undefined;
  const now = new Date();
  const values = { articleId: article.id, authorId: me.id, body, createdAt: now, updatedAt: now };
  try {
    const row = await db.insert(comments).values(values).returning().get();
    return { ...row, author: await ownProfile(db, me) };
  } catch (error) {
    if (violates(error, 'FOREIGN KEY')) return undefined;
    throw error;
  }
}

export async function removeComment(db: Database, id: number): Promise<void> {
  await db.delete(comments).where(eq(comments.id, id));
}
