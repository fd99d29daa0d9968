import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { runExamples } from 'mcbain/describe';
import { describe, expect, test, vi } from 'vitest';
import api from '../../examples/conduit/index.js';
import { conduitAt } from '../support/conduit.js';
import { served } from '../support/servers.js';

const SECRET = 'only for this test, and long enough';
const DATE = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
const profile = (username, following = false) => ({ username, bio: '', image: '', following });
const failure = (status, ...lines) => ({
  status,
  body: { errors: { body: lines.map((line) => expect.stringContaining(line)) } },
});

vi.stubEnv('CONDUIT_DB', ':memory:');
vi.stubEnv('CONDUIT_SECRET', SECRET);
const url = await served(api, { basePath: '/api' });
const { ask, register, publish } = conduitAt(url);
const [writer, fan] = await Promise.all([register('writer'), register('fan')]);

describe('users', () => {
  test('register, sign in, and change the account', async () => {
    const given = { username: 'new', email: 'new@example.com', password: 'first' };
    const user = { username: 'new', email: given.email, bio: '', image: '' };
    const session = (changes) => ({ user: { ...user, token: expect.any(String), ...changes } });
    const login = (password) =>
      ask('POST /users/login', undefined, { user: { email: 'NEW@example.com', password } });
    expect(await ask('POST /users', undefined, { user: { ...given, id: 1 }, more: 1 })).toEqual({
      status: 201,
      body: session(),
    });
    const signedIn = await login('first');
    expect(signedIn).toEqual({ status: 200, body: session() });
    const { token } = signedIn.body.user;
    expect(await ask('GET /user', token)).toEqual({ status: 200, body: session() });

    const change = async (changes) => (await ask('PUT /user', token, { user: changes })).body;
    expect(await change({ email: user.email, bio: 'B' })).toEqual(session({ bio: 'B' }));
    expect(await change({ image: 'I' })).toEqual(session({ bio: 'B', image: 'I' }));
    expect(await change({ bio: null, image: null, password: 'second' })).toEqual(session());
    expect(await login('first')).toEqual(failure(401, 'is wrong'));
    expect((await login('second')).status).toBe(200);
  });

  test.each([
    ['POST /users', { username: 'x', email: 'FAN@example.com', password: 'p' }, ['email is']],
    ['POST /users', { username: 'Fan', email: 'x@example.com', password: 'p' }, ['username is']],
    [
      'POST /users',
      { username: ' ', email: 'x' },
      ['user.username', 'user.email', 'user.password'],
    ],
    ['POST /users/login', undefined, ['user is required']],
    ['PUT /user', { email: 'fan@example.com' }, ['email is']],
    ['PUT /user', { username: 'fan\0' }, ['NUL']],
    ['PUT /user', { passwordHash: 'x' }, ['a field to change']],
  ])('%s with %j is 422', async (line, user, lines) => {
    expect(await ask(line, writer, { user })).toEqual(failure(422, ...lines));
  });
});

describe('tokens', () => {
  test.each([
    'GET /user',
    'PUT /user',
    'POST /profiles/fan/follow',
    'DELETE /profiles/fan/follow',
    'GET /articles/feed',
    'POST /articles',
    'PUT /articles/a',
    'DELETE /articles/a',
    'POST /articles/a/comments',
    'DELETE /articles/a/comments/1',
    'POST /articles/a/favorite',
    'DELETE /articles/a/favorite',
  ])('%s needs one', async (line) => {
    expect(await ask(line)).toEqual(failure(401, 'token'));
  });

  test('one that is forged, expired or malformed is refused, even where it is optional', async () => {
    const { sub } = decodeJwt(writer);
    const sign = (secret, claims) =>
      new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));
    expect((await ask('GET /user', await sign(SECRET, { sub }))).status).toBe(200);
    for (const token of [
      await sign(`not ${SECRET}`, { sub }),
      await sign(SECRET, { sub, exp: 1 }),
      await sign(SECRET, { sub: '999' }),
      new UnsecuredJWT({ sub }).encode(),
      'nonsense',
    ])
      for (const line of ['GET /user', 'GET /articles'])
        expect(await ask(line, token)).toEqual(failure(401, 'token'));
    expect((await fetch(`${url}/user`)).headers.get('www-authenticate')).toBe('Token');
  });

  test('a short secret stops the start', async () => {
    const env = { CONDUIT_DB: ':memory:', CONDUIT_SECRET: 'short' };
    await expect(api.open({ env })).rejects.toThrow('at least 32');
  });
});

test('following shows in profiles and fills the feed', async () => {
  const star = await register('a star');
  const { slug } = await publish(star, 'Fame');
  await publish(writer, 'Obscurity');
  const seen = (following) => ({ status: 200, body: { profile: profile('a star', following) } });
  const feed = async () => (await ask('GET /articles/feed', fan)).body;

  for (const body of [undefined, { user: { email: 'unused' } }])
    expect(await ask('POST /profiles/a%20star/follow', fan, body)).toEqual(seen(true));
  expect(await ask('GET /profiles/a%20star', fan)).toEqual(seen(true));
  expect(await ask('GET /profiles/a%20star', writer)).toEqual(seen(false));
  expect(await ask('GET /profiles/a%20star')).toEqual(seen(false));
  expect(await feed()).toMatchObject({
    articles: [{ slug, author: { following: true } }],
    articlesCount: 1,
  });
  expect(await ask('DELETE /profiles/a%20star/follow', fan, { unused: 1 })).toEqual(seen(false));
  expect(await feed()).toEqual({ articles: [], articlesCount: 0 });
});

describe('articles', () => {
  test('anyone reads one, and only its author changes or deletes it', async () => {
    const given = { title: 'Green tea!', description: 'D', body: 'B' };
    const article = {
      ...given,
      slug: 'green-tea',
      tagList: ['brewing', 'Japan', 'tea'],
      createdAt: DATE,
      updatedAt: DATE,
      favorited: false,
      favoritesCount: 0,
      author: profile('writer'),
    };
    const tagList = ['tea', 'Japan', 'brewing', 'tea'];
    expect(await ask('POST /articles', writer, { article: { ...given, tagList } })).toEqual({
      status: 201,
      body: { article },
    });
    const change = (token, changes) => ask('PUT /articles/green-tea', token, { article: changes });
    expect(await change(fan, { body: 'Mine' })).toEqual(failure(403, 'author'));
    expect(await ask('DELETE /articles/green-tea', fan)).toEqual(failure(403, 'author'));
    expect(await ask('GET /articles/green-tea')).toEqual({ status: 200, body: { article } });
    expect((await ask('GET /tags')).body).toEqual({ tags: article.tagList });

    expect((await change(writer, { body: 'C', authorId: 2 })).body).toEqual({
      article: { ...article, body: 'C' },
    });
    expect((await change(writer, { title: 'Чай' })).body.article.slug).toBe('чай');
    await ask('POST /articles/чай/favorite', fan);
    await ask('POST /articles/чай/comments', fan, { comment: { body: 'Good' } });
    expect(await ask('DELETE /articles/чай', writer)).toEqual({ status: 204 });
    expect((await ask('GET /articles/чай')).status).toBe(404);
    expect((await ask('GET /tags')).body).toEqual({ tags: [] });
  });

  test('each has a slug that reaches it, whatever its title', async () => {
    for (const title of ['Twin', 'Twin', 'Feed', 'List', '???']) {
      const article = await publish(writer, title);
      expect((await ask(`GET /articles/${article.slug}`)).body).toEqual({ article });
    }
  });

  test('lists are filtered and paged, newest first and without bodies', async () => {
    const token = await register('prolific');
    for (let n = 1; n <= 22; n++) await publish(token, `n${n}`, [n % 2 ? 'odd' : 'even']);
    await ask('POST /articles/n3/favorite', token);
    const list = async (query) => {
      const { articles, articlesCount } = (await ask(`GET /articles?${query}`)).body;
      return [articles.map(({ slug }) => slug).join(' '), articlesCount];
    };
    const { articles } = (await ask('GET /articles')).body;
    const { body: _, ...summary } = (await ask('GET /articles/n22')).body.article;
    expect([articles.length, articles[0]]).toEqual([20, summary]);
    expect(await list('author=prolific&limit=2&offset=1')).toEqual(['n21 n20', 22]);
    expect(await list('tag=odd&offset=9')).toEqual(['n3 n1', 11]);
    expect(await list('tag=odd&offset=99')).toEqual(['', 11]);
    expect(await list('favorited=prolific&unknown=1')).toEqual(['n3', 1]);
    for (const query of ['tag=od', 'author=none', 'favorited=none', 'tag=odd&author=fan'])
      expect(await list(query)).toEqual(['', 0]);
    for (const query of ['limit=0', 'limit=many', 'limit=1e30', 'offset=-1'])
      expect((await ask(`GET /articles?${query}`)).status).toBe(422);
  });

  test('a favorite counts once for each user', async () => {
    const { slug } = await publish(writer, 'Liked');
    const state = async (verb, token, path = '/favorite') => {
      const { article } = (await ask(`${verb} /articles/${slug}${path}`, token)).body;
      return [article.favorited, article.favoritesCount];
    };
    expect(await state('POST', fan)).toEqual([true, 1]);
    expect(await state('POST', fan)).toEqual([true, 1]);
    expect(await state('GET', undefined, '')).toEqual([false, 1]);
    expect(await state('POST', writer)).toEqual([true, 2]);
    expect(await state('DELETE', fan)).toEqual([false, 1]);
    expect(await state('GET', writer, '')).toEqual([true, 1]);
  });
});

test('anyone reads a comment, and only its author deletes it', async () => {
  const path = `/articles/${(await publish(writer, 'Discussed')).slug}/comments`;
  const other = `/articles/${(await publish(fan, 'Ignored')).slug}/comments`;
  const added = await ask(`POST ${path}`, fan, { comment: { body: 'Why?' } });
  const { comment } = added.body;
  expect([added.status, comment]).toEqual([
    200,
    {
      id: expect.any(Number),
      createdAt: DATE,
      updatedAt: DATE,
      body: 'Why?',
      author: profile('fan'),
    },
  ]);
  expect(await ask(`POST ${path}`, fan, { comment: { body: ' ' } })).toEqual(failure(422, 'blank'));
  expect(await ask(`DELETE ${path}/${comment.id}`, writer)).toEqual(failure(403, 'author'));
  expect(await ask(`DELETE ${other}/${comment.id}`, fan)).toEqual(failure(404, 'comment'));
  expect((await ask(`GET ${path}`)).body).toEqual({ comments: [comment] });
  expect(await ask(`DELETE ${path}/${comment.id}`, fan)).toEqual({ status: 204 });
  expect((await ask(`GET ${path}`, fan)).body).toEqual({ comments: [] });
});

test.each([
  ['GET /profiles/none'],
  ['POST /profiles/none/follow'],
  ['DELETE /profiles/none/follow'],
  ['GET /articles/none'],
  ['PUT /articles/none', { article: {} }],
  ['DELETE /articles/none'],
  ['GET /articles/none/comments'],
  ['POST /articles/none/comments', { comment: { body: 'B' } }],
  ['POST /articles/none/favorite'],
  ['DELETE /articles/none/favorite'],
])('%s is 404', async (line, body = undefined) => {
  expect(await ask(line, fan, body)).toEqual(failure(404, 'No '));
});

test('the examples pass', async () => {
  const outcomes = await runExamples(api, { env: { CONDUIT_DB: ':memory:' } });
  expect(outcomes.filter(({ status }) => status === 'passed')).toHaveLength(8);
});
