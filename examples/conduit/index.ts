import { createApi } from 'mcbain';
import * as v from 'valibot';
import articles from './articles.js';
import comments from './comments.js';
import favorites from './favorites.js';
import profiles from './profiles.js';
import { openDatabase } from './store/database.js';
import tags from './tags.js';
import { loadSigningKey } from './tokens.js';
import users from './users.js';

const Errors = v.pipe(
  v.object({ errors: v.object({ body: v.array(v.string()) }) }),
  v.title('Errors'),
);

export default createApi({
  name: 'Conduit',
  version: '1.1.0',
  description: 'The RealWorld blogging service: articles, comments, favorites and followers.',
  topics: {
    Users: users,
    Profiles: profiles,
    Articles: articles,
    Comments: comments,
    Favorites: favorites,
    Tags: tags,
  },
  // Some RealWorld clients send keys that an operation does not define.
  unknownParams: 'strip',
  routeErrors: {
    status: { BadRequest: 422 },
    spec: Errors,
    format({ detail, issues = [] }) {
      const lines = issues.map(({ path, message }) => `${path.join('.')} ${message}`.trim());
      return { errors: { body: lines.length > 0 ? lines : [detail] } };
    },
  },
  async setup({ env, onClose }) {
    const db = await openDatabase(env.CONDUIT_DB || 'conduit.db');
    onClose(() => db.$client.close());
    return { db, signingKey: await loadSigningKey(db, env.CONDUIT_SECRET) };
  },
});
