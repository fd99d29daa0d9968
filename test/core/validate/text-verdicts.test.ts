import { provide } from 'mcbain';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compile } from '../../../src/core/compile/compile.js';
import { toNode } from '../../../src/core/specs/to-node.js';
import { interpret } from '../../../src/core/validate/validator.js';
import { apiOf } from '../../support/apis.js';

afterEach(() => vi.restoreAllMocks());

function warningsOf(action) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (let round = 0; round < 3; round++) action();
  return warn.mock.calls.flat();
}

const slip = (value) => value > 5 || `${value} is too small`;

describe('text from a check accepts the value, with one warning', () => {
  test.each([
    ['compiled', compile],
    ['plain', interpret],
  ])('in a %s validator', (method, make) => {
    const validate = make(toNode({ values: { validate: slip } }, { unknown: 'reject', method }));
    expect(warningsOf(() => expect(validate([1, 2]).issues).toBeUndefined())).toEqual([
      `mcbain: A validate rule of method ${method} returned text, which accepts the value. Return false to refuse it, or true to accept it.`,
    ]);
  });

  test('in a method, which the warning names', () => {
    const method = provide('m')
      .param('n', { number: true, validate: slip })
      .check(({ n }) => slip(n), 'too small');
    const api = apiOf(method.callback(({ n }) => n));
    expect(warningsOf(() => expect(api.call('t.m', { n: 1 })).toBe(1))).toEqual([
      expect.stringContaining('A validate rule of method t.m returned text'),
      expect.stringContaining('A check of method t.m returned text'),
    ]);
  });
});

test('empty text refuses the value, without a warning', () => {
  const api = apiOf(
    provide('empty')
      .param('n', { validate: () => '' })
      .callback(() => 1),
  );
  expect(
    warningsOf(() => expect(api.safeCall('t.empty', { n: 1 }).error.status).toBe(400)),
  ).toEqual([]);
});
