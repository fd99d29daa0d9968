/** The tables, as SQL that creates them and as Drizzle sees them. A larger application would use drizzle-kit's migrations. */
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';

export const CREATE_TABLES = `
  create table if not exists settings (name text primary key, value text not null);
  create table if not exists users (
    id integer primary key autoincrement,
    email text not null collate nocase unique,
    username text not null collate nocase unique,
    passwordHash text not null,
    bio text not null,
    image text not null
  );
  create table if not exists follows (
    followerId integer not null references users,
    followedId integer not null references users,
    primary key (followerId, followedId)
  );
  create table if not exists articles (
    id integer primary key autoincrement,
    slug text not null unique,
    authorId integer not null references users,
    title text not null,
    description text not null,
    tagList text not null,
    createdAt integer not null,
    updatedAt integer not null,
    body text not null
  );
  create index if not exists articlesByAuthor on articles (authorId);
  create table if not exists favorites (
    articleId integer not null references articles on delete cascade,
    userId integer not null references users,
    primary key (articleId, userId)
  );
  create table if not exists comments (
    id integer primary key autoincrement,
    articleId integer not null references articles on delete cascade,
    authorId integer not null references users,
    createdAt integer not null,
    updatedAt integer not null,
    body text not null
  );
  create index if not exists commentsByArticle on comments (articleId);
`;

const timestamps = {
  createdAt: integer({ mode: 'timestamp_ms' }).notNull(),
  updatedAt: integer({ mode: 'timestamp_ms' }).notNull(),
};

export const settings = sqliteTable('settings', {
  name: text().primaryKey(),
  value: text().notNull(),
});

export const users = sqliteTable('users', {
  id: integer().primaryKey(),
  email: text().notNull(),
  username: text().notNull(),
  passwordHash: text().notNull(),
  bio: text().notNull().default(''),
  image: text().notNull().default(''),
});

export const follows = sqliteTable('follows', {
  followerId: integer().notNull(),
  followedId: integer().notNull(),
});

export const articles = sqliteTable('articles', {
  id: integer().primaryKey(),
  slug: text().notNull(),
  authorId: integer().notNull(),
  title: text().notNull(),
  description: text().notNull(),
  tagList: text({ mode: 'json' }).$type<string[]>().notNull(),
  ...timestamps,
  body: text().notNull(),
});

export const favorites = sqliteTable('favorites', {
  articleId: integer().notNull(),
  userId: integer().notNull(),
});

export const comments = sqliteTable('comments', {
  id: integer().primaryKey(),
  articleId: integer().notNull(),
  authorId: integer().notNull(),
  ...timestamps,
  body: text().notNull(),
});

export type Account = typeof users.$inferSelect;

/** Who is asking, if they are signed in. */
export type Viewer = Account | undefined;

/** Some columns of a row. Drizzle leaves one that is undefined as it is. */
export type Changes<TRow> = { [TKey in keyof TRow]?: TRow[TKey] | undefined };
