import { topic } from 'mcbain';
import { member } from './auth.js';
import { NO_ARTICLE, OneArticle, Slug } from './schemas.js';
import { setFavorite } from './store/articles.js';

const favorite = member.param('slug', Slug).throws('NoSuchArticle', NO_ARTICLE).returns(OneArticle);

const add = favorite
  .provide('add')
  .description('Makes an article one of your favorites.')
  .route('POST /articles/{slug}/favorite')
  .example({ params: { slug: 'green-tea' }, test: false })
  .callback(async ({ slug }, { context: { db, me }, fail }) => ({
    article: (await setFavorite(db, me, slug, true)) ?? fail('NoSuchArticle'),
  }));

const remove = favorite
  .provide('remove')
  .description('Takes an article out of your favorites.')
  .route('DELETE /articles/{slug}/favorite')
  .callback(async ({ slug }, { context: { db, me }, fail }) => ({
    article: (await setFavorite(db, me, slug, false)) ?? fail('NoSuchArticle'),
  }));

export default topic({ description: 'The articles that you like.', methods: [add, remove] });
