import { type } from 'arktype';
import { DefinitionError, provide } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo, rejectsOf, tryParams } from '../../support/apis.js';

test.each([
  ['Zod', z.object({ tags: z.array(z.string()), name: z.string(), at: z.date().optional() })],
  ['ArkType', type({ tags: 'string[]', name: 'string', 'at?': 'Date' })],
])('a %s schema validates and describes itself', (_, x) => {
  expect(tryParams({ x }, { x: { tags: [], name: 'a' } }).value).toEqual({
    x: { tags: [], name: 'a' },
  });
  expect(rejectsOf({ x }, { x: { tags: ['a', 1] } })).toEqual({
    x: { tags: { 1: [expect.any(String)] }, name: ['required(1)'] },
  });
  expect(rejectsOf({ x }, {})).toEqual({ x: ['required(1)'] });
  expect(toManifest(apiOf(echo({ x }))).topics[0].methods[0].params[0]).toMatchObject({
    required: true,
    schema: { properties: { tags: { items: { type: 'string' } }, at: { 'x-type': 'date' } } },
  });
});

test('its defaults apply, its unknown keys are named, and its messages never quote the value', () => {
  expect(tryParams({ x: z.number().default(3) }, {}).value).toEqual({ x: 3 });
  expect(rejectsOf({ x: z.strictObject({}) }, { x: { a: 1 } })).toEqual({
    x: { a: ['unknown(1)'] },
  });
  const x = z.string().refine(() => false, { error: ({ input }) => `${input} is weak` });
  expect(JSON.stringify(tryParams({ x }, { x: 'hunter2' }).error)).not.toContain('hunter2');
});

test('an async one needs an async method', async () => {
  const method = provide('m').param(
    'x',
    z.string().refine(async (text) => text === 'a'),
  );
  const api = apiOf(method.callback(async () => 1));
  expect([
    (await api.safeCall('t.m', { x: 'a' })).ok,
    (await api.safeCall('t.m', { x: 'b' })).ok,
  ]).toEqual([true, false]);
  expect(() => apiOf(method.callback(() => 1)).call('t.m', { x: 'b' })).toThrow(DefinitionError);
});

test('a recursive one keeps its references, and refuses a very deep value', () => {
  const Tree = z.object({
    get next() {
      return Tree.optional();
    },
  });
  const { schema } = toManifest(apiOf(echo({ x: { values: Tree } }))).topics[0].methods[0]
    .params[0];
  expect(schema.$defs.shape1.properties.next).toEqual({ $ref: '#/$defs/shape1' });
  const x = Array.from({ length: 50_000 }).reduce((next) => ({ next }), {});
  expect(tryParams({ x: Tree }, { x }).error.status).toBe(400);
});
