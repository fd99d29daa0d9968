import assert from 'node:assert/strict';
import { test } from 'node:test';
import { methodsOf } from 'mcbain';
import { runExamples } from 'mcbain/describe';
import api from '../src/index.ts';

const { math } = methodsOf(api);

test('divides', () => {
  assert.equal(math.divide({ top: 6, bottom: 3 }), 2);
});

test('refuses to divide by zero', () => {
  assert.throws(() => math.divide({ top: 1, bottom: 0 }), { code: 'ByZero' });
});

test('the examples in the manual hold', async () => {
  await runExamples(api);
});
