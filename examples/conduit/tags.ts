import { topic } from 'mcbain';
import * as v from 'valibot';
import { anyone } from './auth.js';
import { listTags } from './store/article-queries.js';

const list = anyone
  .provide('list')
  .description('Lists the tags in use, in alphabetical order.')
  .route('GET /tags')
  .returns(v.object({ tags: v.array(v.string()) }))
  .example({ summary: 'Every tag', params: {} })
  .callback(async (_, { context: { db } }) => ({ tags: await listTags(db) }));

export default topic({ description: 'What articles are about.', methods: [list] });
