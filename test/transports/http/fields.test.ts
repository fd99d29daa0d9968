import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { apiOf } from '../../support/apis.js';

/** The parameters that the method got, or else the status. */
async function ask(route, spec, path, init = {}) {
  const method = provide('m').param('x', spec).route(route);
  const handler = createHandler(apiOf(method.callback((params) => params)));
  const request = new Request(`http://localhost${path}`, { method: route.split(' ')[0], ...init });
  const response = await handler(request);
  return response.ok ? response.json() : response.status;
}

function multipart(query) {
  const form = new FormData();
  for (const [name, value] of new URLSearchParams(query)) form.append(name, value);
  return form;
}

const WAYS = {
  query: (spec, query) => ask('GET /a', spec, `/a?${query}`),
  form: (spec, query) => ask('POST /a', spec, '/a', { body: new URLSearchParams(query) }),
  multipart: (spec, query) => ask('POST /a', spec, '/a', { body: multipart(query) }),
};

const Numbers = v.array(v.number());
const Texts = v.array(v.string());
const Point = v.object({ a: v.number(), b: v.optional(v.number()) });
const Pair = v.tuple([v.number(), v.optional(v.number())]);
const isYes = (text) => text === 'true';
const split = (text) => text.split(',');

describe.each(Object.entries(WAYS))('in a %s', (_, send) => {
  test.each([
    ['x[]=4&x[]=9', Numbers, [4, 9]],
    ['x%5B%5D=4', Numbers, [4]],
    ['x=4&x[]=9', Numbers, [4, 9]],
    ['x[]=[a]', Texts, ['[a]']],
    ['x[999999999]=b&x[2]=a', Texts, ['a', 'b']],
    ['x[a]=1&x[b]=2', Point, { a: 1, b: 2 }],
    ['x[a]=1&x[b]=', Point, { a: 1 }],
    ['x[0][a]=1&x[1][a]=2', v.array(Point), [{ a: 1 }, { a: 2 }]],
    ['x[p][a]=1&x[ids]=2', v.object({ p: Point, ids: Numbers }), { p: { a: 1 }, ids: [2] }],
    ['x[0]=007', v.record(v.string(), v.string()), { 0: '007' }],
    ['x={"a":1}', Point, { a: 1 }],
    ['x=', v.optional(v.number()), undefined],
    ['x=', v.optional(v.number(), 3), 3],
    ['x=', v.optional(v.picklist(['up', 'down'])), undefined],
    ['x[]=', v.optional(Numbers), undefined],
    ['x[a]=&x[b]=', v.optional(Point), undefined],
    ['x=', v.optional(v.string()), ''],
    ['x="abc"', v.union([v.string(), Point]), 'abc'],
    ['x=abc', v.union([v.string(), Point]), 'abc'],
    ['x=12', v.union([v.string(), Point]), '12'],
    ['x={"a":1}', v.union([v.string(), Point]), { a: 1 }],
    ['x[a]=1', v.union([v.string(), Point]), { a: 1 }],
    ['x=["a",{"a":1}]', v.array(v.union([v.string(), Point])), ['a', { a: 1 }]],
    ['x="abc"', v.string(), '"abc"'],
    ['x=true', z.preprocess(isYes, z.boolean()), true],
    ['x=true', z3.preprocess(isYes, z3.boolean()), true],
    ['x=true', z.preprocess(isYes, z.boolean().nullable()).optional(), true],
    ['x=true', z.preprocess(isYes, z.union([z.boolean(), z.number().min(1)])), true],
    ['x=null', z.preprocess(isYes, z.boolean()).nullable(), null],
    ['x=a,b', z.preprocess(split, z.array(z.string())), ['a', 'b']],
    ['x=1&x=2', z.preprocess((all) => all.map(split), z.array(z.any())), [['1'], ['2']]],
    ['x={"a":1}', z.preprocess(JSON.parse, z.object({ a: z.number() })), { a: 1 }],
    ['x=', z.preprocess((text) => text.length, z.number()), 0],
    ['x[a]=true', z.object({ a: z.preprocess(isYes, z.boolean()) }), { a: true }],
    ['x=false', z.coerce.boolean(), false],
  ])('%s is read (%#)', async (query, spec, x) => {
    expect(await send(spec, query)).toEqual({ x });
  });

  test.each([
    ['x=', v.number()],
    ['x[]=1', v.number()],
    ['x=1&x[a]=2', v.any()],
    ['x[][a]=1', v.any()],
    ['x[a]b]=1', v.any()],
    ['x[1]=5', Pair],
    [`x${'[a]'.repeat(64)}=1`, v.any()],
  ])('%s is refused', async (query, spec) => {
    expect(await send(spec, query)).toBe(400);
  });

  test('brackets do not reach a prototype', async () => {
    const { x } = await send(v.any(), 'x[__proto__][bad]=1&x[constructor][prototype][bad]=1');
    expect(Object.keys(x)).toEqual(['__proto__', 'constructor']);
    expect({}).not.toHaveProperty('bad');
  });
});

test.each([
  ['a,b%2Cc', Texts, ['a', 'b,c']],
  ['a', Texts, ['a']],
  ['1,2', Numbers, [1, 2]],
  ['[1,2]', Numbers, [1, 2]],
  ['1,2', Pair, [1, 2]],
  ['a,b', v.string(), 'a,b'],
  ['a,b', z.preprocess(split, z.array(z.string())), ['a', 'b']],
  ['true', z.preprocess(isYes, z.boolean()), true],
  ['1?x[]=2&x[a]=3&x={', Numbers, [1]],
])('%s is read in a path (%#)', async (text, spec, x) => {
  expect(await ask('GET /a/{x}', spec, `/a/${text}`)).toEqual({ x });
});

test('a DELETE does not take a blank for an absent parameter', async () => {
  expect(await ask('DELETE /a', v.optional(v.number()), '/a?x=')).toBe(400);
});

test('a field with brackets in the query of a POST is misplaced', async () => {
  expect(await ask('POST /a', v.optional(Numbers), '/a?x[]=1')).toBe(400);
});

test('the punctuation of a fixed segment may be escaped, but not its letters', async () => {
  const route = 'GET /@me/a:b+c';
  expect(await ask(route, v.optional(v.number()), '/%40me/a%3ab%2Bc')).toEqual({});
  expect(await ask(route, v.optional(v.number()), '/@%6De/a:b+c')).toBe(404);
});
