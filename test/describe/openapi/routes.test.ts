import { middleware, provide } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf } from '../../support/apis.js';
import { checkedDocument } from '../../support/openapi.js';

const done = (builder) => builder.callback(() => {});
const pathsOf = async (methods, options) => (await checkedDocument(apiOf(methods, options))).paths;
const listed = (paths) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([verb, { operationId }]) => `${verb} ${path} ${operationId}`),
  );
const withId = (name, id = 'id') => provide(name).param(id, 'integer');

test('a method with routes is listed by those alone', async () => {
  const methods = [
    withId('save').route('PUT /notes/{id}').route('POST /notes').route('POST /drafts'),
    withId('read').route('GET /notes/{id}'),
    provide('plain'),
  ];
  expect(listed(await pathsOf(methods.map(done)))).toEqual([
    'put /notes/{id} t.save',
    'get /notes/{id} t.read',
    'post /notes t.save.post',
    'post /drafts t.save.post_2',
    'post /t/plain t.plain',
  ]);
});

test('parameters go to the path, and to the query or the body', async () => {
  const method = withId('m')
    .param('tags', v.optional(v.array(v.string())))
    .param('filter', v.object({ by: v.string() }))
    .route('DELETE /n/{id}')
    .route('PATCH /n/{id}')
    .example({ params: { id: 7, filter: { by: 'me' } } });
  const { delete: remove, patch } = (await pathsOf(done(method)))['/n/{id}'];
  const id = {
    name: 'id',
    in: 'path',
    required: true,
    schema: { type: 'integer' },
    examples: { example1: { value: 7 } },
  };
  expect(remove.requestBody).toBeUndefined();
  expect(remove.parameters).toMatchObject([
    id,
    { name: 'tags', in: 'query', required: false, schema: { type: 'array' } },
    { name: 'filter', in: 'query', required: true, style: 'deepObject', explode: true },
  ]);
  const { 'application/json': json, 'application/x-www-form-urlencoded': form } =
    patch.requestBody.content;
  expect(patch.parameters).toEqual([id]);
  expect([Object.keys(json.schema.properties), json.schema.required]).toEqual([
    ['tags', 'filter'],
    ['filter'],
  ]);
  expect(json.examples.example1.value).toEqual({ filter: { by: 'me' } });
  expect(form).toEqual({
    schema: json.schema,
    encoding: { filter: { contentType: 'application/json' } },
  });
});

test('paths of one shape share the names of their parameters', async () => {
  const paths = await pathsOf(
    [
      withId('a').route('GET /n/{id}'),
      withId('b', 'key').route('POST /n/{key}'),
      withId('c', 'año').route('GET /é/{+año}'),
    ].map(done),
  );
  expect(Object.keys(paths)).toEqual(['/n/{id}', '/%C3%A9/{ano}']);
  expect(paths['/n/{id}'].post.parameters).toMatchObject([
    { name: 'id', description: 'The parameter `key`.' },
  ]);
  expect(paths['/n/{id}'].post.requestBody).toBeUndefined();
});

test('a route that OpenAPI cannot tell from another gives way to the default address', async () => {
  const paths = await pathsOf(
    [withId('a').route('PUT /n/{+id}'), withId('b').route('PUT /n/{id}')].map(done),
  );
  expect(listed(paths)).toEqual(['post /t/a t.a', 'put /n/{id} t.b']);
});

test('a default address that a route names exactly is left to the route', async () => {
  const paths = await pathsOf([provide('a'), provide('b').route('POST /t/a')].map(done));
  expect(listed(paths)).toEqual(['post /t/a t.b']);
});

test('the GET of a default address that a route covers is not listed', async () => {
  const paths = await pathsOf(
    [provide('a').readonly(), withId('b').route('GET /t/{id}')].map(done),
  );
  expect(listed(paths)).toEqual(['post /t/a t.a', 'get /t/{id} t.b']);
});

test("a route's status replaces 200 and 204, and HEAD has no body", async () => {
  const method = provide('m')
    .returns(v.optional(v.string()))
    .route('POST /n', { status: 201 })
    .route('PUT /n')
    .route('DELETE /n', { status: 204 })
    .route('HEAD /n');
  const answers = Object.values((await pathsOf(done(method)))['/n']).map(({ responses }) =>
    Object.entries(responses)
      .map(([status, { content }]) => `${status}${content ? '+' : ''}`)
      .join(' '),
  );
  expect(answers).toEqual([
    '201+ 400+ default+',
    '200+ 204 400+ default+',
    '204 400+ default+',
    '200 204 400 default',
  ]);
});

describe('guards', () => {
  const guard = (names, about = {}) =>
    middleware(
      {
        security: Object.fromEntries(
          names.map((name) => [name, { type: 'apiKey', in: 'header', name }]),
        ),
        ...about,
      },
      (_, next) => next(),
    );

  test.each([
    [[], undefined],
    [[guard(['a', 'b'])], [{ a: [] }, { b: [] }]],
    [[guard(['a'], { optional: true })], [{ a: [] }, {}]],
    [[guard(['a'], { optional: true }), guard(['a'])], [{ a: [] }]],
    [
      [guard(['a', 'b']), guard(['c'])],
      [
        { a: [], c: [] },
        { b: [], c: [] },
      ],
    ],
  ])('become the combinations that would do (%#)', async (guards, security) => {
    const method = guards.reduce((builder, one) => builder.use(one), provide('m'));
    expect((await pathsOf(done(method)))['/t/m'].post.security).toEqual(security);
  });

  test('have their errors listed, shaped by routeErrors on routes only', async () => {
    const base = provide.base().use(guard(['a'], { throws: { Unauthorized: { status: 401 } } }));
    const methods = [base.provide('a').route('POST /a'), base.provide('b')].map(done);
    const status = { BadRequest: 422, Unauthorized: 403 };
    const shaped = { status, spec: v.object({ error: v.string() }), format: () => ({ error: '' }) };
    const { paths, components } = await checkedDocument(apiOf(methods, { routeErrors: shaped }));
    const content = { 'application/json': { schema: { $ref: '#/components/schemas/RouteError' } } };
    expect(paths['/a'].post.responses).toMatchObject({
      403: { description: 'Unauthorized', content },
      422: { content },
      default: { content },
    });
    expect(components.schemas.RouteError.required).toEqual(['error']);
    expect(Object.keys(paths['/a'].post.responses)).toEqual([
      '200',
      '204',
      '403',
      '422',
      'default',
    ]);
    expect(Object.keys(paths['/t/b'].post.responses)).toEqual([
      '200',
      '204',
      '400',
      '401',
      'default',
    ]);
    const plain = await pathsOf(methods, { routeErrors: { status } });
    expect(Object.keys(plain['/a'].post.responses[422].content)).toEqual([
      'application/problem+json',
    ]);
  });
});

describe('bytes', () => {
  const binary = { type: 'string', format: 'binary' };
  const base64 = { type: 'string', contentEncoding: 'base64' };

  test('go in as parts of a multipart form, or as base64 in JSON', async () => {
    const method = provide('m')
      .param('photo', v.pipe(v.file(), v.mimeType(['image/png', 'image/gif'])))
      .param('more', z.array(z.file()).optional())
      .param('about', v.object({ icon: v.blob() }));
    const { content } = (await pathsOf(done(method)))['/t/m'].post.requestBody;
    expect(Object.keys(content)).toEqual(['multipart/form-data', 'application/json']);
    expect(content['multipart/form-data']).toMatchObject({
      schema: {
        properties: {
          photo: binary,
          more: { items: binary },
          about: { properties: { icon: base64 } },
        },
      },
      encoding: {
        photo: { contentType: 'image/png, image/gif' },
        about: { contentType: 'application/json' },
      },
    });
    const { photo, more } = content['application/json'].schema.properties;
    expect(photo).toMatchObject(base64);
    expect(more.items).toEqual(base64);
  });

  const [raw, json] = ['application/octet-stream', 'application/json'];
  const once = () => {};
  const many = async function* () {};
  test.each([
    [v.blob(), once, { [raw]: binary, '*/*': binary }],
    [v.optional(v.instance(Uint8Array)), once, { [raw]: binary }],
    [v.pipe(v.file(), v.mimeType(['text/csv'])), once, { 'text/csv': binary }],
    [v.nullish(v.blob()), once, { [raw]: binary, '*/*': binary, [json]: { type: 'null' } }],
    [v.array(v.instance(Uint8Array)), once, { [json]: { items: base64 } }],
    [v.instance(Uint8Array), many, { [raw]: binary }],
    [
      v.number(),
      many,
      {
        'application/jsonl': { anyOf: [{ type: 'number' }, { required: ['$error'] }] },
        'text/event-stream': { type: 'number' },
      },
    ],
  ])('and streams come out under their media types (%#)', async (spec, callback, schemas) => {
    const { content } = (await pathsOf(provide('m').returns(spec).callback(callback)))['/t/m'].post
      .responses[200];
    expect(Object.keys(content)).toEqual(Object.keys(schemas));
    expect(Object.values(content).map(({ schema }) => schema)).toMatchObject(
      Object.values(schemas),
    );
  });
});
