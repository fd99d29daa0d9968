/** What several topics share. A schema with a title has that name in OpenAPI. */
import * as v from 'valibot';

// The SQLite driver would cut text short at a NUL.
export const Text = v.pipe(v.string(), v.excludes('\0', 'must not contain a NUL character'));
export const Line = v.pipe(Text, v.trim(), v.nonEmpty(), v.maxLength(255));
export const Markdown = v.pipe(Text, v.regex(/\S/, 'must not be blank'));
export const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const Slug = v.pipe(Text, v.description("The article's name in URLs."));

export const Profile = v.pipe(
  v.object({ username: v.string(), bio: v.string(), image: v.string(), following: v.boolean() }),
  v.title('Profile'),
);

export const ArticleSummary = v.pipe(
  v.object({
    slug: v.string(),
    title: v.string(),
    description: v.string(),
    tagList: v.array(v.string()),
    createdAt: v.date(),
    updatedAt: v.date(),
    favorited: v.boolean(),
    favoritesCount: Count,
    author: Profile,
  }),
  v.title('ArticleSummary'),
);

const Article = v.pipe(
  v.object({ ...ArticleSummary.entries, body: v.string() }),
  v.title('Article'),
);

export const OneArticle = v.object({ article: Article });

export const NO_ARTICLE = { status: 404, description: 'No article has this slug.' };
export const NOT_AUTHOR = { status: 403, description: 'Only its author may do this.' };
