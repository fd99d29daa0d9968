import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runExamples } from 'mcbain/describe';
import api from '../src/index.ts';

test('divides', () => {
  assert.equal(api.call('math.divide', { top: 6, bottom: 3 }), 2);
});

test('refuses to divide by zero', () => {
  assert.throws(() => api.call('math.divide', { top: 1, bottom: 0 }), { code: 'ByZero' });
});

test('the examples in the manual hold', async () => {
  await runExamples(api);
});
