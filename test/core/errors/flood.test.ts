import { afterEach, expect, test, vi } from 'vitest';
import { apiOf, echo, thrownBy } from '../../support/apis.js';

afterEach(() => vi.useRealTimers());

test('a refusal has a stack trace, except in a flood of them', () => {
  const api = apiOf(echo({ n: 'integer' }));
  const limit = Error.stackTraceLimit;
  const refuse = () => thrownBy(() => api.call('t.m', {}));
  vi.useFakeTimers({ toFake: ['Date'], now: 0 });
  const errors = Array.from({ length: 101 }, refuse);
  expect(errors[99].stack).toContain('flood.test');
  expect(errors[100].stack).toBe('BadRequest: Parameters failed validation');
  expect([errors[100].rejects, Error.stackTraceLimit]).toEqual([errors[0].rejects, limit]);
  vi.setSystemTime(1000);
  expect(refuse().stack).toContain('flood.test');
});
