import { and, count, desc, eq, exists, getTableColumns, inArray, sql } from 'drizzle-orm';
import type { Database } from './database.js';
import { isFollowed, PROFILE_COLUMNS, type Profile } from './profiles.js';
import { articles, favorites, users, type Viewer } from './tables.js';

export type Article = typeof articles.$inferSelect & {
  favorited: boolean;
  favoritesCount: number;
  author: Profile;
};

export interface ArticleQuery {
  readonly tag?: string | undefined;
  readonly author?: string | undefined;
  readonly favorited?: string | undefined;
  /** Only those by users whom the viewer follows. */
  readonly isFeed?: boolean;
  readonly offset: number;
  readonly limit: number;
}

const { body, ...SUMMARY_COLUMNS } = getTableColumns(articles);
const byAuthor = eq(users.id, articles.authorId);
const ofArticle = eq(favorites.articleId, articles.id);

export const sortTags = (tags: readonly string[]): string[] =>
  [...new Set(tags)].sort(new Intl.Collator('en').compare);

function summaryFor(db: Database, viewer: Viewer) {
  const mine = and(ofArticle, eq(favorites.userId, viewer?.id ?? 0));
  return {
    ...SUMMARY_COLUMNS,
    favorited: exists(db.select().from(favorites).where(mine)).mapWith(Boolean),
    favoritesCount: db.$count(favorites, ofArticle),
    author: { ...PROFILE_COLUMNS, following: isFollowed(db, viewer) },
  };
}

export function findArticle(
  db: Database,
  viewer: Viewer,
  slug: string,
): Promise<Article | undefined> {
  return db
    .select({ ...summaryFor(db, viewer), body })
    .from(articles)
    .innerJoin(users, byAuthor)
    .where(eq(articles.slug, slug))
    .get();
}

export async function listArticles(
  db: Database,
  viewer: Viewer,
  { tag, author, favorited, isFeed, offset, limit }: ArticleQuery,
): Promise<{ articles: Omit<Article, 'body'>[]; articlesCount: number }> {
  const favoritesOf = (username: string) =>
    db
      .select({ id: favorites.articleId })
      .from(favorites)
      .innerJoin(users, eq(users.id, favorites.userId))
      .where(eq(users.username, username));
  const matches = and(
    tag ? sql`${tag} in (select value from json_each(${articles.tagList}))` : undefined,
    author ? eq(users.username, author) : undefined,
    favorited ? inArray(articles.id, favoritesOf(favorited)) : undefined,
    isFeed ? isFollowed(db, viewer) : undefined,
  );
  // A batch reads one snapshot, so the count agrees with the page.
  const [page, [total]] = await db.batch([
    db
      .select(summaryFor(db, viewer))
      .from(articles)
      .innerJoin(users, byAuthor)
      .where(matches)
      .orderBy(desc(articles.id))
      .limit(limit)
      .offset(offset),
    db.select({ count: count() }).from(articles).innerJoin(users, byAuthor).where(matches),
  ]);
  return { articles: page, articlesCount: total?.count ?? 0 };
}

export async function listTags(db: Database): Promise<string[]> {
  const rows = await db.all<{ value: string }>(
    sql`select distinct value from ${articles}, json_each(${articles.tagList})`,
  );
  return sortTags(rows.map(({ value }) => value));
}
