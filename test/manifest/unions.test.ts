import { describe, expect, it } from 'vitest';
import { alternativesOf, choicesOf } from '../../src/manifest/schema-reading.js';

describe('flattening unions', () => {
  it('follows references and lists of types, in order', () => {
    const root = {
      anyOf: [{ $ref: '#/$defs/inner' }, { type: ['boolean', 'null'] }],
      $defs: { inner: { oneOf: [{ type: 'string' }, { type: 'number' }] } },
    };
    expect(alternativesOf(root, root).map(({ type }) => type)).toEqual([
      'string',
      'number',
      'boolean',
      'null',
    ]);
  });

  it('ends on a union that refers to itself', () => {
    const root = { anyOf: [{ type: 'string' }, { $ref: '#' }] };
    expect(alternativesOf(root, root)).toMatchObject([{ type: 'string' }]);
    const leftmost = { anyOf: [{ $ref: '#' }, { type: 'string' }] };
    expect(alternativesOf(leftmost, leftmost)).toEqual([{ type: 'string' }]);
  });

  it('keeps every option of a wide union', () => {
    const root = { anyOf: Array.from({ length: 5000 }, (_, index) => ({ const: index })) };
    expect(alternativesOf(root, root)).toHaveLength(5000);
  });

  it('gives choices only if every option but null lists its values', () => {
    const nested = { anyOf: [{ enum: [1, [2]] }, { type: 'null' }] };
    expect(choicesOf({ anyOf: [{ const: 'a' }, nested] })).toEqual(['a', 1, [2]]);
    expect(choicesOf({ anyOf: [{ const: 'a' }, { type: 'string' }] })).toBeUndefined();
    expect(choicesOf({ anyOf: [{ type: 'null' }] })).toBeUndefined();
    expect(choicesOf({ type: 'null', const: null })).toEqual([null]);
  });
});
