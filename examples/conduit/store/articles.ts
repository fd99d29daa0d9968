import { randomBytes } from 'node:crypto';
import { and, eq, inArray, sql } from 'drizzle-orm';
import { type Article, findArticle, sortTags } from './article-queries.js';
import { type Database, violates } from './database.js';
import { ownProfile } from './profiles.js';
import { type Account, articles, type Changes, favorites } from './tables.js';

type Content = Pick<Article, 'title' | 'description' | 'body' | 'tagList'>;

/** Writes with the title's slug. If that is taken, it tries again with a random suffix. */
async function withFreeSlug<TRow>(
  title: string,
  write: (slug: string) => Promise<TRow>,
): Promise<TRow> {
  const words = title.toLowerCase().match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  const plain = words?.join('-') ?? 'article';
  const suffixed = (): string => `${plain}-${randomBytes(4).toString('hex')}`;
  // GET /articles/feed is the feed.
  for (let slug = plain === 'feed' ? suffixed() : plain; ; slug = suffixed()) {
    try {
      return await write(slug);
    } catch (error) {
      if (!violates(error, 'articles.slug')) throw error;
    }
  }
}

export async function addArticle(db: Database, me: Account, content: Content): Promise<Article> {
  const now = new Date();
  const tagList = sortTags(content.tagList);
  const row = await withFreeSlug(content.title, (slug) =>
    db
      .insert(articles)
      .values({ ...content, slug, tagList, authorId: me.id, createdAt: now, updatedAt: now })
      .returning()
      .get(),
  );
  return { ...row, favorited: false, favoritesCount: 0, author: await ownProfile(db, me) };
}

/** Returns undefined if the article was deleted meanwhile. */
export async function changeArticle(
  db: Database,
  me: Account,
  { id, title }: Article,
  changes: Changes<Content>,
): Promise<Article | undefined> {
  const tagList = changes.tagList && sortTags(changes.tagList);
  const write = (slug?: string): Promise<{ slug: string }[]> =>
    db
      .update(articles)
      .set({ ...changes, slug, tagList, updatedAt: new Date() })
      .where(eq(articles.id, id))
      .returning({ slug: articles.slug });
  const [row] = await (changes.title && changes.title !== title
    ? withFreeSlug(changes.title, write)
    : write());
  return row && findArticle(db, me, row.slug);
}

export async function removeArticle(db: Database, id: number): Promise<void> {
  await db.delete(articles).where(eq(articles.id, id));
}

export async function setFavorite(
  db: Database,
  me: Account,
  slug: string,
  isFavorite: boolean,
): Promise<Article | undefined> {
  const hasSlug = eq(articles.slug, slug);
  const link = db
    .select({ articleId: articles.id, userId: sql<number>`${me.id}`.as('userId') })
    .from(articles)
    .where(hasSlug);
  const id = db.select({ id: articles.id }).from(articles).where(hasSlug);
  await (isFavorite
    ? db.insert(favorites).select(link).onConflictDoNothing()
    : db
        .delete(favorites)
        .where(and(eq(favorites.userId, me.id), inArray(favorites.articleId, id))));
  return findArticle(db, me, slug);
}
