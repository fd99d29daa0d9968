import { BadRequest, BadResult, wrap, wrapMethod } from 'mcbain';
import { afterEach, expect, test, vi } from 'vitest';
import { thrownBy } from '../../support/apis.js';

afterEach(() => vi.unstubAllEnvs());
const add = (one, two) => one + two;

test('arguments and arity are checked, by position', () => {
  const checked = wrap(['integer', { integer: true, default: 2 }], 'integer', add);
  expect([checked(1), checked.name, checked.length]).toEqual([3, 'add', 2]);
  expect(thrownBy(() => checked()).rejects).toEqual({ 0: ['required(1)'] });
  expect(thrownBy(() => checked(1, 'x', 3)).rejects).toEqual({
    1: ['integer(1)'],
    2: ['unknown(1)'],
  });
});

test('several results are checked', () => {
  expect(wrap([], ['integer', 'string'], () => [1, 'a'])()).toEqual([1, 'a']);
  expect(wrap([], ['integer', 'string'], () => [1])).toThrow(BadResult);
});

test('an async function rejects instead of throwing', async () => {
  const checked = wrap(['string'], 'integer', async (text) => text);
  await expect(checked(1)).rejects.toThrow(BadRequest);
  await expect(checked('a')).rejects.toThrow(BadResult);
});

test('wrapMethod keeps this', () => {
  const counter = {
    base: 4,
    plus: wrapMethod(['integer'], 'integer', function (more) {
      return this.base + more;
    }),
  };
  expect(counter.plus(1)).toBe(5);
});

test('check: false and NDEBUG give back the function itself', () => {
  expect(wrap(['any'], undefined, add, { check: false })).toBe(add);
  const isBare = (value) => vi.stubEnv('NDEBUG', value) && wrap(['any'], undefined, add) === add;
  expect(['1', 'true', '0', ''].map(isBare)).toEqual([true, true, false, false]);
});
