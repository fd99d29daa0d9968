import { createApi, type ParamsOf, provide, type ResultOf, topic } from 'mcbain';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

const get = provide('get').param('slug', 'string');

test('a path may name only the parameters declared before it', () => {
  get.route('GET /articles/{slug}').route('GET /files/{+slug}').route('GET /');
  provide('get')
    .params(v.object({ slug: v.string(), id: v.optional(v.number()) }))
    .route('DELETE /articles/{slug}/comments/{id}');
  provide('get')
    .params(z.object({ slug: z.string() }))
    .route('GET /articles/{slug}');
  provide.base().param('slug', 'string').provide('get').route('GET /articles/{slug}');
  provide('get')
    .signature((s) => s.param('id', 'integer'))
    .signature((s) => s.param('slug', 'string'))
    .route('GET /ids/{id}')
    .route('GET /slugs/{slug}');

  // @ts-expect-error misspelt
  get.route('GET /articles/{slgu}');
  // @ts-expect-error the second is not declared
  get.route('GET /articles/{slug}/comments/{id}');
  // @ts-expect-error nor is the rest of the path
  get.route('GET /files/{+path}');
  // @ts-expect-error there are no parameters
  provide('get').route('GET /articles/{slug}');
});

test('the complaint names the parameter', () => {
  expectTypeOf(get.route<'GET /{slug}/{id}'>)
    .parameter(0)
    .toEqualTypeOf<'Declare the parameter id before .route()'>();
});

test('a route is a verb and a path, unless it is known only at run time', () => {
  get.route(['GET', '/articles'].join(' '), { status: 201 });
  // @ts-expect-error no verb
  get.route('/articles');
  // @ts-expect-error lower case
  get.route('get /articles');
  // @ts-expect-error no slash
  get.route('GET articles');
  // @ts-expect-error a status is a number
  get.route('POST /articles', { status: '201' });
});

test('a route leaves the types of its method alone', () => {
  const method = get.route('GET /articles/{slug}').callback(({ slug }) => slug.length);
  expectTypeOf<ParamsOf<typeof method>['slug']>().toEqualTypeOf<string>();
  expectTypeOf<ResultOf<typeof method>>().toEqualTypeOf<number>();
});

const blog = { name: 'Blog', topics: { Articles: topic({ methods: [get.callback(() => 1)] }) } };
const spec = v.object({ errors: v.array(v.string()) });

test('routeErrors.format takes a problem, and returns what its spec says', () => {
  const api = createApi({
    ...blog,
    routeErrors: {
      status: { BadRequest: 422 },
      spec,
      format(problem) {
        expectTypeOf(problem.detail).toEqualTypeOf<string>();
        expectTypeOf(problem.status).toEqualTypeOf<number>();
        return { errors: problem.issues?.map(({ message }) => message) ?? [problem.detail] };
      },
    },
  });
  expectTypeOf(api.call('articles.get', { slug: 'a' })).toEqualTypeOf<number>();
  createApi({ ...blog, routeErrors: { format: ({ code }) => ({ anything: code }) } });

  // @ts-expect-error not a list
  createApi({ ...blog, routeErrors: { spec, format: ({ detail }) => ({ errors: detail }) } });
  // @ts-expect-error not synchronous
  createApi({ ...blog, routeErrors: { spec, format: async () => ({ errors: [] }) } });
  // @ts-expect-error a status is a number
  createApi({ ...blog, routeErrors: { status: { BadRequest: '422' } } });
});
