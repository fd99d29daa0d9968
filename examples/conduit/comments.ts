import { topic } from 'mcbain';
import * as v from 'valibot';
import { member, reader } from './auth.js';
import { Count, Markdown, NO_ARTICLE, NOT_AUTHOR, Profile, Slug } from './schemas.js';
import { addComment, findComment, listComments, removeComment } from './store/comments.js';

const NewComment = v.pipe(v.object({ body: Markdown }), v.title('NewComment'));

const Comment = v.pipe(
  v.object({
    id: Count,
    createdAt: v.date(),
    updatedAt: v.date(),
    body: v.string(),
    author: Profile,
  }),
  v.title('Comment'),
);

const list = reader
  .provide('list')
  .description("Lists an article's comments, newest first.")
  .param('slug', Slug)
  .route('GET /articles/{slug}/comments')
  .throws('NoSuchArticle', NO_ARTICLE)
  .returns(v.object({ comments: v.array(Comment) }))
  .example({ summary: 'An unknown slug', params: { slug: 'no_such' }, error: 'NoSuchArticle' })
  .callback(async ({ slug }, { context: { db, me }, fail }) => ({
    comments: (await listComments(db, me, slug)) ?? fail('NoSuchArticle'),
  }));

const create = member
  .provide('create')
  .description('Comments on an article.')
  .params({ slug: Slug, comment: NewComment })
  .route('POST /articles/{slug}/comments')
  .throws('NoSuchArticle', NO_ARTICLE)
  .returns(v.object({ comment: Comment }))
  .example({ params: { slug: 'green-tea', comment: { body: 'For how long?' } }, test: false })
  .callback(async ({ slug, comment }, { context: { db, me }, fail }) => ({
    comment: (await addComment(db, me, slug, comment.body)) ?? fail('NoSuchArticle'),
  }));

const remove = member
  .provide('delete')
  .description('Deletes a comment of yours.')
  .params({ slug: Slug, id: Count })
  .route('DELETE /articles/{slug}/comments/{id}', { status: 204 })
  .throws('NoSuchComment', { status: 404, description: 'The article has no such comment.' })
  .throws('NotTheAuthor', NOT_AUTHOR)
  .callback(async ({ slug, id }, { context: { db, me }, fail }) => {
    const found = (await findComment(db, slug, id)) ?? fail('NoSuchComment');
    if (found.authorId !== me.id) return fail('NotTheAuthor');
    await removeComment(db, id);
  });

export default topic({ description: 'Comments on articles.', methods: [list, create, remove] });
