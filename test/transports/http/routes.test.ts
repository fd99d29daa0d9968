import { createApi, DefinitionError, middleware, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, raw, served } from '../../support/servers.js';

const named = (name, builder = (start) => start) =>
  builder(provide(name)).callback((params) => ({ by: name, ...params }));
const signedIn = middleware(
  {
    security: {
      token: { type: 'http', scheme: 'bearer' },
      Key: { type: 'apiKey', in: 'query', name: 'key' },
    },
    throws: { Unauthorized: { status: 401 } },
  },
  (call, next) => (call.headers.has('authorization') ? next() : call.fail('Unauthorized')),
);
const id = (start) => start.param('id', v.pipe(v.number(), v.integer()));
const slug = (start) => start.param('slug', v.string());
const methods = [
  named('get', (m) => slug(m).param('full', v.optional(v.boolean())).route('GET /articles/{slug}')),
  named('feed', (m) => m.route('GET /articles/feed')),
  named('create', (m) => m.param('title', v.string()).route('POST /articles', { status: 201 })),
  named('update', (m) =>
    slug(m)
      .param('at', v.optional(v.date()))
      .param('count', v.optional(v.number()))
      .param('tags', v.optional(v.array(v.string())))
      .route('POST /articles/{slug}')
      .route('PUT /articles/{slug}'),
  ),
  id(provide('remove'))
    .param('force', v.optional(v.boolean()))
    .route('DELETE /comments/{id}')
    .callback(() => {}),
  named('history', (m) => slug(m).route('GET /articles/{slug}/history')),
  named('file', (m) => m.param('path', v.string()).route('GET /files/{+path}')),
  named('page', (m) => slug(m).route('GET /{slug}')),
  named('me', (m) => m.use(signedIn).route('GET /user/me')),
  provide('shared')
    .route('GET /user/shared')
    .callback((_, { response }) => response.headers.set('cache-control', 'public, max-age=5')),
];
const blog = (options = {}) =>
  createApi({ name: 'Blog', topics: { Articles: topic({ methods }) }, ...options });

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  let url = '';
  beforeAll(async () => {
    url = await start(blog(), { cors: ['https://app.test'] });
  });
  const ask = async (line, options = {}) => {
    const [method, path] = line.split(' ');
    const answer = await raw(url + path, { method, ...options });
    return { ...answer, body: answer.text.startsWith('{') ? JSON.parse(answer.text) : undefined };
  };

  test.each([
    ['GET /articles/hello?full=true', { by: 'get', slug: 'hello', full: true }],
    ['GET /articles/feed', { by: 'feed' }],
    ['GET /articles/feed/history', { by: 'history', slug: 'feed' }],
    ['GET /articles/a%2Fb%20c+d', { by: 'get', slug: 'a/b c+d' }],
    ['GET /articles/null', { by: 'get', slug: 'null' }],
    ['GET /articles/one?slug=two', { by: 'get', slug: 'one' }],
    ['GET /articles/one?key=123', { by: 'get', slug: 'one' }],
    ['GET /files/a/b%20c.txt', { by: 'file', path: 'a/b c.txt' }],
    ['GET /about', { by: 'page', slug: 'about' }],
  ])('%s', async (line, body) => {
    expect(await ask(line)).toMatchObject({ status: 200, text: JSON.stringify(body) });
  });

  test('the body is decoded by type, and cannot override the path', async () => {
    const body = '{"slug":"other","at":"2026-01-02"}';
    expect((await ask('PUT /articles/one?slug=x', { body })).body).toEqual({
      by: 'update',
      slug: 'one',
      at: '2026-01-02T00:00:00.000Z',
    });
    expect((await ask('PUT /articles/one', { body: '[]' })).status).toBe(400);
  });

  test('a URL-encoded form is decoded by type, and a blank number is absent', async () => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const { body } = await ask('PUT /articles/one', { headers, body: 'count=&tags=a+b&slug=x' });
    expect(body).toEqual({ by: 'update', slug: 'one', tags: ['a b'] });
    const json = await ask('PUT /articles/one', { headers, body: '{"count": 1}' });
    expect([json.status, json.body.detail]).toEqual([415, expect.stringContaining('is JSON')]);
  });

  test("the status is the route's", async () => {
    expect((await ask('POST /articles', { body: '{"title":"T"}' })).status).toBe(201);
    expect((await ask('POST /articles', { body: '{}' })).status).toBe(400);
    expect((await ask('DELETE /comments/7?force=true')).status).toBe(204);
  });

  test.each([
    ['DELETE /comments/seven', '', 400, 'failed validation'],
    ['DELETE /comments/7', '{"force":true}', 400, 'force is in the body'],
    ['PUT /articles/a?count=1', '', 400, 'count is in the query'],
    ['GET /articles/%E0%A4%A', '', 400, 'percent-encoded'],
    ['GET /files/a/..%2Fsecret', '', 400, '..'],
    ['GET /articles/..%2F..%2Fsecret', '', 400, '..'],
    ['GET /articles/..%5Csecret', '', 400, '..'],
    ['GET /articles/a/b/c', '', 404, ''],
    ['GET /articles/', '', 404, 'No route or method'],
  ])('%s %s is %i', async (line, body, status, detail) => {
    const answer = await ask(line, { body, headers: { 'content-length': body.length } });
    expect([answer.status, answer.body.detail]).toEqual([status, expect.stringContaining(detail)]);
  });

  test('a wrong verb gets 405, HEAD no body, and a preflight the verbs', async () => {
    expect(await ask('PATCH /articles/a')).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, POST, PUT' },
    });
    expect(await ask('HEAD /articles/a')).toMatchObject({ status: 200, text: '' });
    const headers = { origin: 'https://app.test', 'access-control-request-method': 'DELETE' };
    expect(await ask('OPTIONS /comments/1', { headers })).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-methods': 'GET, POST, DELETE' },
    });
  });

  test('a 401 names its schemes', async () => {
    expect(await ask('GET /user/me')).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer, Key' },
    });
  });

  test('the answer to a GET with credentials is private, unless the method says otherwise', async () => {
    const caching = async (line, headers) =>
      (await ask(line, { headers })).headers['cache-control'];
    expect(await caching('GET /about', {})).toBeUndefined();
    expect(await caching('GET /about', { cookie: 'a=1' })).toBe('private');
    expect(await caching('GET /about?key=1', {})).toBe('private');
    expect(await caching('GET /user/me', { authorization: 'Bearer 1' })).toBe('private');
    expect(await caching('GET /user/shared', { cookie: 'a=1' })).toBe('public, max-age=5');
  });

  test('a route wins over a default address, and yet the client reaches every method', async () => {
    expect((await ask('POST /articles/create')).body).toEqual({ by: 'update', slug: 'create' });
    const client = createClient(url);
    expect(await client.call('articles.create', { title: 'T' })).toEqual({
      by: 'create',
      title: 'T',
    });
    await expect(client.call('articles.craete')).rejects.toMatchObject({
      code: 'NotFound',
      suggestion: 'create',
    });
  });

  test("a route's parameter hides no page", async () => {
    expect((await ask('GET /manifest.json')).body.name).toBe('Blog');
    expect((await ask('GET /health.json')).body).toEqual({ status: 'ok' });
  });
});

describe('routeErrors', () => {
  const routeErrors = {
    status: { BadRequest: 422 },
    spec: v.object({ errors: v.array(v.string()) }),
    format: (problem) => ({ errors: [`${problem.status} ${problem.detail}`], inner: 'dropped' }),
  };

  test('shapes errors on declared routes only, and observers get its status', async () => {
    const end = vi.fn();
    const url = await served(blog({ routeErrors, observers: [{ end }] }));
    expect(await raw(`${url}/articles`, { body: '{}' })).toMatchObject({
      status: 422,
      headers: { 'content-type': 'application/json' },
      text: '{"errors":["422 Parameters failed validation"]}',
    });
    expect(end).toHaveBeenCalledWith(
      expect.objectContaining({ method: 'articles.create', status: 422 }),
    );
    expect((await raw(`${url}/articles`, { body: '{' })).text).toContain('422 The body is not');
    expect((await raw(`${url}/comments/1`)).text).toBe(
      '{"errors":["405 This path takes only DELETE"]}',
    );
    await expect(createClient(url).call('articles.create')).rejects.toMatchObject({
      status: 400,
      rejects: { title: ['required(1)'] },
    });
  });

  test.each([
    ['throws', () => JSON.parse('{')],
    ['breaks its spec', () => ({ errors: 1 })],
    ['is async', () => Promise.reject(new Error('late'))],
  ])('a format that %s is a fault', async (_, format) => {
    const onError = vi.fn();
    const url = await served(blog({ routeErrors: { ...routeErrors, format } }), { onError });
    expect((await raw(`${url}/articles`, { body: '{}' })).status).toBe(500);
    expect(onError.mock.calls[0][0].message).toBe('routeErrors.format failed');
  });
});

describe('cross-site requests', () => {
  const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
  const OTHER = { origin: 'https://other.test' };
  const statusOf = async (cors, headers, method = 'POST') => {
    const path = method === 'POST' ? 'articles/a' : 'comments/1';
    const handler = createHandler(blog(), { cors });
    return (await handler(new Request(`https://api.test/${path}`, { method, headers }))).status;
  };

  test.each([
    [undefined, FORM, 200],
    [undefined, { ...FORM, origin: 'https://api.test' }, 200],
    [undefined, { ...FORM, ...OTHER, 'sec-fetch-site': 'same-origin' }, 200],
    [undefined, { ...FORM, ...OTHER }, 403],
    [undefined, { ...OTHER, 'content-type': 'text/plain' }, 403],
    [undefined, OTHER, 403],
    [undefined, { origin: 'null' }, 403],
    [undefined, { ...FORM, 'sec-fetch-site': 'cross-site' }, 403],
    [undefined, { ...FORM, ...OTHER, 'sec-fetch-site': 'same-site' }, 403],
    [[OTHER.origin], { ...FORM, ...OTHER, 'sec-fetch-site': 'cross-site' }, 200],
    [{ origins: ['https://app.test'] }, { ...FORM, ...OTHER }, 403],
    [['*'], { ...FORM, ...OTHER }, 403],
    [['*'], { ...FORM, ...OTHER, 'sec-fetch-mode': 'cors' }, 200],
    [['*'], { ...FORM, ...OTHER, 'sec-fetch-mode': 'cors', cookie: 'a=1' }, 403],
    [['*'], { ...FORM, ...OTHER, authorization: 'Basic YTpi' }, 403],
  ])('with cors %j, %j gets %i', async (cors, headers, status) => {
    expect(await statusOf(cors, headers)).toBe(status);
  });

  test('a DELETE is guarded too', async () => {
    expect(await statusOf(undefined, OTHER, 'DELETE')).toBe(403);
    expect(await statusOf([OTHER.origin], OTHER, 'DELETE')).toBe(204);
  });

  test('cors allows cookies, and exposes headers, but never for *', async () => {
    const cors = { origins: [OTHER.origin], credentials: true, expose: ['x-total'] };
    const { headers } = await createHandler(blog(), { cors })(
      new Request('https://api.test/about', { headers: OTHER }),
    );
    expect(headers.get('access-control-allow-credentials')).toBe('true');
    expect(headers.get('access-control-expose-headers')).toContain('x-total');
    expect(() => createHandler(blog(), { cors: { ...cors, origins: ['*'] } })).toThrow('any site');
    expect(() => createHandler(blog(), { cors: { origin: [] } })).toThrow('origins');
  });
});

test.each([
  ['GET /a/{nope}', 'no parameter nope'],
  ['get /a', 'write it like'],
  ['GET /a/:slug', 'as {slug}'],
  ['GET /{+slug}/a', 'must be last'],
  ['GET /a/{slug}.json', 'whole segment'],
  ['GET /a?x=1', 'leave the query out'],
])('the route %s is refused', (route, advice) => {
  const declare = () => named('m', (m) => slug(m).route(route));
  expect(declare).toThrow(DefinitionError);
  expect(declare).toThrow(advice);
});

test('two routes that cannot be told apart are refused', () => {
  const both = [
    named('a', (m) => slug(m).route('GET /x/{slug}')),
    named('b', (m) => id(m).route('GET /x/{id}')),
  ];
  expect(() => apiOf(both)).toThrow('cannot be told apart');
});

test.each([
  ['{"force":true}', 'application/json', 400],
  ['force=true', 'application/x-www-form-urlencoded', 400],
  ['', 'application/json', 204],
  [undefined, 'text/plain', 204],
])('a DELETE with the body %j as %s, and no Content-Length, is %i', async (body, type, status) => {
  const init = { method: 'DELETE', headers: { 'content-type': type }, body };
  const response = await createHandler(blog())(new Request('http://localhost/comments/7', init));
  expect(response.status).toBe(status);
});
