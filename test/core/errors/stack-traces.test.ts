import { provide } from 'mcbain';
import { createEndpoint } from 'mcbain/endpoint';
import { expect, test } from 'vitest';
import { apiOf, echo, thrownBy } from '../../support/apis.js';

test('a refusal in code has a stack trace, however many came before it', () => {
  const api = apiOf(echo({ n: 'integer' }));
  const errors = Array.from({ length: 1000 }, () => thrownBy(() => api.call('t.m', {})));
  expect(errors.filter(({ stack }) => !stack.includes('stack-traces.test'))).toEqual([]);
});

test('a refusal of a remote caller has no stack trace, and a fault has one', async () => {
  const errors = [];
  const broken = provide('broken').callback(() => null.name);
  const api = apiOf([echo({ n: 'integer' }), broken], {
    observers: [{ end: ({ error }) => errors.push(error) }],
  });
  const limit = Error.stackTraceLimit;
  const endpoint = createEndpoint(api, { transport: 'test', onError() {} });
  await endpoint.invoke({ method: 't.m' });
  await endpoint.invoke({ method: 't.broken' });
  expect(errors.map(({ stack }) => /^ +at /m.test(stack))).toEqual([false, true]);
  expect(Error.stackTraceLimit).toBe(limit);
});
