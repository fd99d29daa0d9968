import { middleware, provide } from 'mcbain';
import { diffManifests, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo } from '../../support/apis.js';

const manifestOf = (builders, options) =>
  toManifest(
    apiOf(
      [builders].flat().map((one) => one.callback(() => 1)),
      options,
    ),
  );
const linesOf = (before, after) =>
  diffManifests(before, after).map(({ level, where, message }) => `${level} ${where}: ${message}`);
const diff = (before, after) => linesOf(manifestOf(before), manifestOf(after));
const method = (name) => provide(name).param('a', 'string').param('b', 'string').returns('integer');
const [m, n] = [method('m'), method('n')];

describe('routes', () => {
  test.each([
    [m, m.route('PUT /x'), ['compatible t.m: route PUT /x is new']],
    [m.route('PUT /x'), m, ['breaking t.m: route PUT /x is removed']],
    [
      m.route('PUT /x/{+a}'),
      m.route('PUT /x/{a}'),
      ['breaking t.m: route PUT /x/{+a} is removed', 'compatible t.m: route PUT /x/{a} is new'],
    ],
    [
      m.route('PUT /x'),
      m.route('PUT /x', { status: 201 }),
      ['breaking t.m: route PUT /x had the status 200, and now has 201'],
    ],
    [m.route('PUT /x'), m.route('PUT /x', { status: 200 }), []],
    [
      m.route('PUT /x/{a}'),
      m.route('PUT /x/{b}'),
      ['breaking t.m: route PUT /x/{a} now takes b in place of a'],
    ],
    [m.route('PUT /x').route('PUT /y'), m.route('PUT /y').route('PUT /x'), []],
  ])('of one method (%#)', (before, after, lines) => {
    expect(diff(before, after)).toEqual(lines);
  });

  test('a renamed path parameter leaves its route alone, but not the default address', () => {
    const named = (name) => provide('m').param(name, 'string').route(`PUT /x/{${name}}`);
    expect(diff(named('a'), named('b'))).toEqual([
      'breaking t.m: parameter a is removed',
      'breaking t.m: parameter b is new and required',
    ]);
  });

  test.each([
    ['PUT /x', 'POST /t/{a}', 'its default address POST /t/m'],
    ['PUT /x', 'POST /{+a}', 'its default address POST /t/m'],
    ['PUT /x/{a}', 'PUT /x/feed', 'route PUT /x/{a}'],
    ['PUT /x/{+a}', 'PUT /x/{a}/{b}', 'route PUT /x/{+a}'],
    ['PUT /{a}/y', 'PUT /x/{a}', 'route PUT /{a}/y'],
    ['PUT /x/feed', 'PUT /x/{a}', undefined],
    ['PUT /x/{a}', 'PATCH /x/feed', undefined],
    ['PUT /x/{a}', 'PUT /x/{+a}', undefined],
    ['PUT /x', 'GET /t/{a}', undefined],
  ])('beside %s, a new %s takes requests from %s', (old, added, lost) => {
    expect(diff(m.route(old), [m.route(old), n.route(added)])).toEqual([
      ...(lost ? [`breaking t.m: the new route ${added} of t.n takes requests from ${lost}`] : []),
      'compatible t.n: the method is new',
    ]);
  });

  test('a route at the default address of its own method needs review if it answers otherwise', () => {
    expect(diff(m, m.route('POST /t/m'))).toEqual(['compatible t.m: route POST /t/m is new']);
    expect(diff(m, m.route('POST /t/m', { status: 201 }))[0]).toMatch(/^review t.m: the new route/);
  });
});

describe('routeErrors', () => {
  const shaped = (entries) => ({ spec: v.object(entries), format: () => ({}) });
  const changes = (before, after, builder = m.route('PUT /x')) =>
    linesOf(
      ...[before, after].map((routeErrors) => manifestOf(builder, routeErrors && { routeErrors })),
    );

  test.each([
    [
      undefined,
      { status: { BadRequest: 422 } },
      'on routes, error BadRequest had the status 400, and now has the status 422',
    ],
    [
      { status: { Gone: 404 } },
      undefined,
      'on routes, error Gone had the status 404, and now has its own status',
    ],
    [undefined, shaped({}), 'errors on routes are no longer problems (RFC 9457)'],
    [shaped({}), undefined, 'errors on routes are now problems (RFC 9457)'],
    [
      shaped({ a: v.string() }),
      shaped({}),
      'field a of the body of an error on a route is removed',
    ],
  ])('break callers of routes only (%#)', (before, after, message) => {
    expect(changes(before, after)).toEqual([`breaking Test: ${message}`]);
    expect(changes(before, after, m)).toEqual([]);
  });

  test('may gain a field, or name the status that an error had', () => {
    expect(
      changes(shaped({}), { ...shaped({ a: v.string() }), status: { BadRequest: 400 } }),
    ).toEqual(['compatible Test: field a of the body of an error on a route is new']);
  });
});

describe('security', () => {
  const token = { type: 'http', scheme: 'bearer' };
  const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
  const oauth = (scopes) => ({
    type: 'oauth2',
    flows: { password: { tokenUrl: '/token', scopes } },
  });
  const guarded = (security, optional = false) =>
    m.use(middleware({ security, optional }, (_, next) => next()));
  const other = n.use(middleware({ security: { key } }, (_, next) => next()));
  const open = m.use((_, next) => next());

  test.each([
    [
      m,
      guarded({ token }),
      [
        'breaking t.m: is now async',
        'breaking t.m: now requires token',
        'review t.m: runs behind more middleware',
      ],
    ],
    [open, guarded({ token }), []],
    [[open, other], [guarded({ token }), other], ['breaking t.m: now requires token']],
    [
      [open, other],
      [guarded({ token }, true), other],
      ['compatible t.m: now takes the security scheme token'],
    ],
    [guarded({ token }, true), guarded({ token }), ['breaking t.m: now requires token']],
    [guarded({ token }), guarded({ token }, true), ['compatible t.m: no longer requires token']],
    [
      guarded({ token }),
      guarded({ token, key }),
      ['compatible t.m: now takes the security scheme key'],
    ],
    [guarded({ token }), open, ['breaking t.m: no longer takes the security scheme token']],
    [
      guarded({ token, key }),
      guarded({ token }),
      ['breaking t.m: now requires token', 'breaking t.m: no longer takes the security scheme key'],
    ],
    [guarded({ key }), guarded({ key: { ...key, name: 'x-key', description: 'Ask us.' } }), []],
    [
      guarded({ key }),
      guarded({ key: { ...key, in: 'cookie' } }),
      [
        'breaking Test: security scheme key was a key in the X-Key header, and is now a key in the X-Key cookie',
      ],
    ],
    [guarded({ o: oauth({ read: '' }) }), guarded({ o: oauth({ read: 'Reads.', write: '' }) }), []],
    [
      guarded({ o: oauth({ read: '' }) }),
      guarded({ o: oauth({}) }),
      ['breaking Test: security scheme o no longer has the scope read of password'],
    ],
  ])('(%#)', (before, after, lines) => {
    expect(diff(before, after)).toEqual(lines);
  });
});

test("a schema's id is no change", () => {
  const manifestFor = (x) => toManifest(apiOf(echo({ x })));
  const union = z.union([z.string(), z.number()]);
  expect(linesOf(manifestFor(union), manifestFor(union.meta({ id: 'Key' })))).toEqual([]);
});
