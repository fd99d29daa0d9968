import { type } from 'arktype';
import { Schema } from 'effect';
import { Schema as Schema4 } from 'effect4';
import { DefinitionError, provide } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo, rejectsOf, thrownBy } from '../../support/apis.js';

function messageFor(spec) {
  const error = thrownBy(() => provide('m').param('x', spec));
  expect(error).toBeInstanceOf(DefinitionError);
  return error.message;
}

describe.each([
  ['zod', z.string()],
  ['arktype', type('string')],
])('a schema of %s', (vendor, other) => {
  test.each([
    ['object', () => v.object({ a: other })],
    ['array', () => v.array(other)],
    ['optional', () => v.optional(other)],
    ['pipe', () => v.pipe(other, v.description(''))],
    ['pipe', () => v.pipe(v.string(), other)],
    ['union', () => v.union([v.null(), other])],
    ['tuple', () => v.tuple([other])],
    ['record', () => v.record(v.string(), other)],
    ['set', () => v.message(v.array(v.set(other)), 'no')],
    ['object_with_rest', () => v.objectWithRest({}, other)],
  ])('cannot stand in valibot’s %s', (outer, make) => {
    expect(messageFor(make())).toContain(`${vendor} cannot stand inside valibot's ${outer}. Write`);
  });

  test('cannot come from v.lazy', () => {
    for (const x of [v.lazy(() => other), v.lazy(() => v.array(other))]) {
      expect(() => apiOf(echo({ x })).call('t.m', { x: [] })).toThrow(`${vendor} cannot stand`);
    }
  });

  test('can stand in rules', () => {
    expect(rejectsOf({ x: { keys: { a: { values: other } } } }, { x: { a: ['b'] } })).toBe(null);
  });
});

test.each([
  [{ type: 'string', [Symbol.for('TypeBox.Kind')]: 'String' }, 'JSON Schema or TypeBox'],
  [{ required: ['a'], type: 'object', properties: {} }, 'JSON Schema or TypeBox'],
  [v.array({ type: 'string' }), 'JSON Schema or TypeBox'],
  [{ name: v.string() }, 'Put it in v.object()'],
  [{ type: v.string() }, 'Put it in v.object()'],
  [{ date: v.date() }, 'Put it in v.object()'],
  [z.object({ name: z.string() }).shape, 'z.object()'],
  [v.object({ inner: { name: v.string() } }), 'Put it in v.object()'],
  [v.object({ name: 'string' }), 'such as v.string()'],
  [Schema.Number, 'Schema.standardSchemaV1'],
  [Schema4.Number, 'toStandardSchemaV1'],
  [v.array(v.string), 'such as v.string()'],
])('what is not a spec gets advice (%#)', (spec, advice) => {
  expect(messageFor(spec)).toContain(advice);
});

test('rules cannot contain themselves', () => {
  const tree = { keys: {} };
  tree.keys.child = tree;
  expect(messageFor(tree)).toContain('Use v.lazy');
});
