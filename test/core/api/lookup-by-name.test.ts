import { describe, expect, it } from 'vitest';
import { descend, nameNotFound } from '../../../src/core/api/name-tree.js';

describe('descend', () => {
  const tree = { math: { stats: {} } };
  const childOf = (node, name) => node[name];

  it('reaches the node at the end of a path', () => {
    expect(descend(tree, ['math'], childOf)).toEqual({
      node: tree.math,
      depth: 1,
      missing: undefined,
    });
  });

  it('stops at the first name that is missing, even an empty one', () => {
    expect(descend(tree, ['math', '', 'stats'], childOf)).toEqual({
      node: tree.math,
      depth: 1,
      missing: '',
    });
  });

  it('says which name is the last', () => {
    const trail = descend([], ['a', 'a'], (seen, _, isLast) => [...seen, isLast]);
    expect(trail.node).toEqual([false, true]);
  });
});

describe('nameNotFound', () => {
  it.each([
    [{}, 'Topic x does not exist'],
    [{ topic: 'math' }, 'Topic math does not provide a method named x'],
    [
      { topic: 'math', expected: 'method or topic', hint: 'It has add' },
      'Topic math does not provide a method or topic named x. It has add',
    ],
    [{ topic: 'math', method: 'math.add' }, 'math.add is a method, so nothing is under it'],
  ])('words the miss %j', (miss, message) => {
    expect(nameNotFound('x', miss)).toMatchObject({ status: 404, message });
  });
});
