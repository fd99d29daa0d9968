// Parameters from a header, a cookie, the query or the whole body, in all that is made from a manifest.
import { middleware, provide } from 'mcbain';
import { diffManifests, renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { renderTypes } from '../../src/describe/types/render-types.js';
import { apiOf } from '../support/apis.js';
import { checkedDocument } from '../support/openapi.js';

const m = provide('m');
const apiWith = (builder) => apiOf(builder.callback(() => 1));
const manifestWith = (builder) => toManifest(apiWith(builder));
const manual = (builder, reader = 'http') =>
  renderText(manifestWith(builder), { target: 't.m', for: reader });
const whole = (spec) => m.param('all', spec, { body: true }).route('POST /a');
const placed = m
  .param('sig', v.string(), { header: 'X-Sig' })
  .param('session', v.string(), { cookie: 'sid' })
  .param('page', v.number(), { query: true })
  .param('note', v.string())
  .example({ params: { sig: 't=1', session: 'a; b', page: 2, note: 'hi' } });

describe('OpenAPI', () => {
  const operation = async (builder, path = '/a') =>
    (await checkedDocument(apiWith(builder))).paths[path].post;

  test('a route has them as parameters, and not in its body', async () => {
    const { parameters, requestBody } = await operation(placed.route('POST /a'));
    expect(parameters.map((one) => [one.in, one.name, one.required])).toEqual([
      ['query', 'page', true],
      ['header', 'X-Sig', true],
      ['cookie', 'sid', true],
    ]);
    expect(parameters[2].explode).toBe(false);
    const { schema, examples } = requestBody.content['application/json'];
    expect([schema.required, examples.example1.value]).toEqual([['note'], { note: 'hi' }]);
  });

  test('at a default address they are ordinary', async () => {
    const { parameters, requestBody } = await operation(placed, '/t/m');
    expect(parameters).toBeUndefined();
    expect(requestBody.content['application/json'].schema.required).toHaveLength(4);
  });

  test('a header that middleware reads too is listed once', async () => {
    const reads = middleware({ headers: { 'x-a': 'string' } }, (_, next) => next());
    const { parameters } = await operation(
      m.use(reads).param('a', v.optional(v.string()), { header: 'X-A' }).route('POST /a'),
    );
    expect(parameters).toMatchObject([{ name: 'X-A', required: true }]);
  });

  test.each([
    ['text/plain */*', v.string()],
    ['application/octet-stream */*', v.instance(ReadableStream)],
    ['application/octet-stream */*', v.optional(v.blob())],
    ['image/png', v.pipe(v.file(), v.mimeType(['image/png']))],
    ['application/json', v.union([v.string(), v.number()])],
  ])('a whole body is %s', async (types, spec) => {
    const { requestBody } = await operation(whole(spec));
    expect(Object.keys(requestBody.content).join(' ')).toBe(types);
    expect(requestBody.required).toBe(spec.type !== 'optional');
  });
});

describe('the manual', () => {
  test('lists the places under the route, for those who call by it', () => {
    const routed = placed.route('POST /a');
    expect(manual(routed)).toMatch(
      /POST \/a, other parameters in a JSON body\s+sig: the X-Sig header\s+session: the sid cookie\s+page: in the query/,
    );
    expect(manual(routed, 'code') + manual(placed)).not.toContain('X-Sig');
  });

  test.each([
    [`/a?page=2' -H 'X-Sig: t=1' -b sid=a%3B%20b --json '{"note":"hi"}'`, placed.route('POST /a')],
    [
      `/a -H 'Content-Type: text/plain' --data-raw @x`,
      whole(v.string()).example({ params: { all: '@x' } }),
    ],
    [`/a --json '[1]'`, whole(v.array(v.number())).example({ params: { all: [1] } })],
    [
      `/a -H 'Content-Type: application/octet-stream' --data-binary @FILE`,
      whole(v.instance(ReadableStream)),
    ],
    [`/a -H 'Content-Type: application/octet-stream' --data-binary @FILE`, whole(v.file())],
    ['/a -X POST', whole(v.optional(v.string()))],
    [
      String.raw`/t/m --json '{"all":"a\nb"}'`,
      whole(v.string()).example({ params: { all: 'a\nb' } }),
    ],
  ])('has the curl command %s', (expected, builder) => {
    expect(/ curl .*:3000(.*)/.exec(manual(builder))?.[1]).toBe(expected);
  });
});

describe('mcbain diff', () => {
  const version = (options, route = 'POST /a', spec = v.string()) =>
    manifestWith(m.param('a', spec, options).route(route));

  test.each([
    [{}, { query: true }, 'a field of the body', 'the query'],
    [{ header: 'A' }, { header: 'B' }, 'the header a', 'the header b'],
    [{ cookie: 'a' }, { cookie: 'A' }, 'the cookie a', 'the cookie A'],
    [{ body: true }, {}, 'the raw body', 'a field of the body'],
  ])('from %j to %j breaks', (was, now, old, next) => {
    expect(diffManifests(version(was), version(now))).toEqual([
      {
        level: 'breaking',
        where: 't.m',
        message: `route POST /a took a from ${old}, and now takes it from ${next}`,
      },
    ]);
  });

  test('a wider spec breaks if it makes a raw body JSON', () => {
    const wider = version({ body: true }, 'POST /a', v.union([v.string(), v.number()]));
    expect(diffManifests(version({ body: true }), wider)[0]).toMatchObject({
      level: 'breaking',
      message: expect.stringContaining('from the JSON body'),
    });
  });

  test('what leaves requests as they were is no change', () => {
    expect(diffManifests(version({ header: 'a' }), version({ header: 'A' }))).toEqual([]);
    expect(diffManifests(version({}, 'GET /a'), version({ query: true }, 'GET /a'))).toEqual([]);
    expect(
      diffManifests(
        manifestWith(m.param('a', 'string')),
        manifestWith(m.param('a', 'string', { header: 'A' })),
      ),
    ).toEqual([]);
  });
});

test('mcbain types names a stream', () => {
  expect(renderTypes(manifestWith(whole(v.instance(ReadableStream))))).toContain(
    'all: ReadableStream',
  );
});
