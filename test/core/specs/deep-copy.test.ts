import fc from 'fast-check';
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { deepCopy } from '../../../src/core/values/deep-copy.js';

function objectsIn(value, found = new Set()) {
  if (typeof value !== 'object' || value === null || found.has(value)) return found;
  found.add(value);
  const items = value instanceof Map || value instanceof Set ? value : Object.values(value);
  for (const item of items) objectsIn(item, found);
  return found;
}

function expectIndependentCopy(value) {
  const copy = deepCopy(value);
  expect(copy).toStrictEqual(value);
  const originals = objectsIn(value);
  expect([...objectsIn(copy)].filter((object) => originals.has(object))).toEqual([]);
  return copy;
}

test('a copy equals its original and shares no object with it', () => {
  const anything = fc.anything({
    withDate: true,
    withMap: true,
    withSet: true,
    withBigInt: true,
    withTypedArray: true,
    withSparseArray: true,
    withNullPrototype: true,
    maxDepth: 3,
  });
  fc.assert(
    fc.property(anything, (value) => void expectIndependentCopy(value)),
    { seed: 1, numRuns: 300 },
  );
});

test('a Buffer stays a Buffer, with memory of its own', () => {
  const buffer = Buffer.from('abc');
  const copy = deepCopy(buffer);
  buffer.fill(0);
  expect(String(copy)).toBe('abc');
});

test.each([Object.prototype, null])('a __proto__ key stays data', (prototype) => {
  const value = Object.setPrototypeOf(JSON.parse('{"__proto__": {"admin": true}}'), prototype);
  const copy = expectIndependentCopy(value);
  expect(Object.getPrototypeOf(copy)).toBe(prototype);
  expect(Object.entries(copy)).toEqual([['__proto__', { admin: true }]]);
});

test('cycles are kept, through every kind of container', () => {
  const value = { list: [], set: new Set(), map: new Map() };
  value.list.push(value, value.list);
  value.set.add(value.set);
  value.map.set(value, value.map);
  const copy = deepCopy(value);
  expect(copy).not.toBe(value);
  expect(copy.list[0]).toBe(copy);
  expect(copy.list[1]).toBe(copy.list);
  expect(copy.set.has(copy.set)).toBe(true);
  expect(copy.map.get(copy)).toBe(copy.map);
});

test('a densely cyclic value is copied once over', () => {
  const nodes = Array.from({ length: 100 }, () => []);
  for (const node of nodes) node.push(...nodes);
  expect(objectsIn(deepCopy(nodes)).size).toBe(101);
});

test('an object that occurs twice gives two copies', () => {
  const [first, second] = deepCopy(Array(2).fill([]));
  expect(first).not.toBe(second);
});

test('functions and class instances are shared, and subclasses copied on request', () => {
  class Tags extends Set {}
  const value = { run() {}, url: new URL('file:///a'), tags: new Tags(['a']) };
  for (const key in value) expect(deepCopy(value)[key]).toBe(value[key]);
  const copy = deepCopy(value, { subclasses: true });
  value.tags.clear();
  expect([...copy.tags]).toEqual(['a']);
  expect(copy.url).toBe(value.url);
});

test.each([
  ['rules', (value) => ({ default: value })],
  ['a compiled schema', (value) => v.optional(v.any(), value)],
  ['an interpreted schema', (value) => v.optionalAsync(v.any(), value)],
])('a set that is the default of %s is new for each call', async (_, specOf) => {
  const add = provide('add')
    .param('seen', specOf(new Set()))
    .callback(({ seen }) => seen.add({}).size);
  const api = createApi({ name: 'A', topics: { T: topic({ methods: [add] }) } });
  expect([await api.call('t.add'), await api.call('t.add')]).toEqual([1, 1]);
});
