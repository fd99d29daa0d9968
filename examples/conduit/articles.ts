import { topic } from 'mcbain';
import * as v from 'valibot';
import { member, reader } from './auth.js';
import {
  ArticleSummary,
  Count,
  Line,
  Markdown,
  NO_ARTICLE,
  NOT_AUTHOR,
  OneArticle,
  Slug,
  Text,
} from './schemas.js';
import { findArticle, listArticles } from './store/article-queries.js';
import { addArticle, changeArticle, removeArticle } from './store/articles.js';

const Content = v.object({ title: Line, description: Markdown, body: Markdown });
const TagList = v.pipe(v.array(Line), v.maxLength(100));

const NewArticle = v.pipe(
  v.object({ ...Content.entries, tagList: v.optional(TagList, []) }),
  v.title('NewArticle'),
);

const ArticleChanges = v.pipe(
  v.partial(v.object({ ...Content.entries, tagList: TagList })),
  v.title('ArticleChanges'),
);

const ArticlePage = v.pipe(
  v.object({
    articles: v.array(ArticleSummary),
    articlesCount: v.pipe(Count, v.description('How many match, on all pages.')),
  }),
  v.title('ArticlePage'),
);

const paging = {
  offset: v.optional(v.pipe(Count, v.description('How many to skip.')), 0),
  limit: v.optional(v.pipe(Count, v.minValue(1), v.description('The most to give.')), 20),
};

const list = reader
  .provide('list')
  .description('Lists the articles that pass every filter, newest first.')
  .param('tag', v.optional(Text), { description: 'Only those with this tag.' })
  .param('author', v.optional(Text), { description: 'Only those by this user.' })
  .param('favorited', v.optional(Text), { description: 'Only the favorites of this user.' })
  .params(paging)
  .route('GET /articles')
  .returns(ArticlePage)
  .example({ summary: 'The five newest', params: { limit: 5 } })
  .example({
    summary: 'A filter that matches nothing',
    params: { author: 'no such user' },
    result: { articles: [], articlesCount: 0 },
  })
  .callback((query, { context: { db, me } }) => listArticles(db, me, query));

const feed = member
  .provide('feed')
  .description('Lists the articles of the users you follow, newest first.')
  .params(paging)
  .route('GET /articles/feed')
  .returns(ArticlePage)
  .callback((page, { context: { db, me } }) => listArticles(db, me, { ...page, isFeed: true }));

const get = reader
  .provide('get')
  .description('Gives an article, with its body.')
  .param('slug', Slug)
  .route('GET /articles/{slug}')
  .throws('NoSuchArticle', NO_ARTICLE)
  .returns(OneArticle)
  .example({ summary: 'An unknown slug', params: { slug: 'no_such' }, error: 'NoSuchArticle' })
  .callback(async ({ slug }, { context: { db, me }, fail }) => ({
    article: (await findArticle(db, me, slug)) ?? fail('NoSuchArticle'),
  }));

const create = member
  .provide('create')
  .description('Publishes an article. Its slug comes from its title.')
  .param('article', NewArticle)
  .route('POST /articles', { status: 201 })
  .returns(OneArticle)
  .example({
    params: {
      article: { title: 'Green tea', description: 'A guide', body: 'Use 80 °C.', tagList: ['tea'] },
    },
    test: false,
  })
  .callback(async ({ article }, { context: { db, me } }) => ({
    article: await addArticle(db, me, article),
  }));

const author = member
  .param('slug', Slug)
  .throws('NoSuchArticle', NO_ARTICLE)
  .throws('NotTheAuthor', NOT_AUTHOR);

const update = author
  .provide('update')
  .description('Changes an article of yours. A new title gives it a new slug.')
  .param('article', ArticleChanges)
  .route('PUT /articles/{slug}')
  .returns(OneArticle)
  .example({ params: { slug: 'green-tea', article: { body: 'Use 75 °C.' } }, test: false })
  .callback(async ({ slug, article }, { context: { db, me }, fail }) => {
    const found = (await findArticle(db, me, slug)) ?? fail('NoSuchArticle');
    if (found.authorId !== me.id) return fail('NotTheAuthor');
    return { article: (await changeArticle(db, me, found, article)) ?? fail('NoSuchArticle') };
  });

const remove = author
  .provide('delete')
  .description('Deletes an article of yours, with its comments.')
  .route('DELETE /articles/{slug}', { status: 204 })
  .callback(async ({ slug }, { context: { db, me }, fail }) => {
    const found = (await findArticle(db, me, slug)) ?? fail('NoSuchArticle');
    if (found.authorId !== me.id) return fail('NotTheAuthor');
    await removeArticle(db, found.id);
  });

export default topic({
  description: 'Reading and writing articles.',
  methods: [list, feed, get, create, update, remove],
});
