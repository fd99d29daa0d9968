import { provide } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf } from '../support/apis.js';

const secret = (spec, ...more) => v.pipe(spec, v.metadata({ secret: true }), ...more);
const key = secret(v.string());
const wide = v.object({
  key,
  ...Object.fromEntries(
    Array.from({ length: 200 }, (_, index) => [`k${index}`, v.optional(v.string())]),
  ),
});
const methodOf = (spec, options) =>
  toManifest(
    apiOf(
      provide('m')
        .param('x', spec, options)
        .callback(() => {}),
    ),
  ).topics[0].methods[0];

test.each([
  [
    'a default inside a secret',
    v.object({ a: v.optional(v.string(), 'hunter2') }),
    { secret: true },
  ],
  ['a default of rules inside a secret', { keys: { a: { default: 'hunter2' } } }, { secret: true }],
  ['a default under a nullable', v.nullable(v.optional(v.string(), 'hunter2')), { secret: true }],
  [
    'a default in a union',
    v.object({ a: secret(v.union([v.number(), v.optional(v.string(), 'hunter2')])) }),
  ],
  [
    'a default behind a reference',
    v.lazy(() => v.optional(v.string(), 'hunter2')),
    { secret: true },
  ],
  [
    'a default around a reference',
    v.optional(v.object({ a: v.lazy(() => key) }), { a: 'hunter2' }),
  ],
  [
    'a default around a shared schema',
    v.object({ a: wide, b: v.optional(wide, { key: 'hunter2' }) }),
  ],
  ['a default of rules around a secret', { keys: { key }, default: { key: 'hunter2' } }],
  ['examples', v.object({ a: secret(v.string(), v.examples(['hunter2'])) })],
  ['examples around a secret', v.pipe(v.object({ key }), v.examples([{ key: 'hunter2' }]))],
  ['a default of Zod', z.object({ a: z.string().default('hunter2').meta({ secret: true }) })],
  ['examples of Zod', z.string().meta({ examples: ['hunter2'] }), { secret: true }],
  ['a computed default of Zod', z.string().default(() => 'hunter2')],
  ['a fallback', v.fallback(key, 'hunter2')],
  ['the one value', v.literal('hunter2'), { secret: true }],
  ['the choices', { one_of: ['hunter2', 'b'] }, { secret: true }],
  ['a computed default', { keys: { a: { default: () => 'hunter2' } } }],
])('not published: %s', (_, spec, options = undefined) => {
  expect(JSON.stringify(methodOf(spec, options))).not.toContain('hunter2');
});

test('a default beside a secret is published', () => {
  const { schema } = methodOf(v.object({ key, port: v.optional(v.number(), 80) })).params[0];
  expect(schema.properties.port.default).toBe(80);
});

test('a parameter is secret if its lazy schema is', () => {
  expect(methodOf(v.lazy(() => key)).params[0].secret).toBe(true);
});
