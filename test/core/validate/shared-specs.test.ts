import { provide } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

/** Enough that work which doubles with each level would never end. */
const LEVELS = 40;

function repeat(start, step) {
  let result = start;
  for (let level = 0; level < LEVELS; level++) result = step(result);
  return result;
}

const pair = (spec) => v.object({ left: v.optional(spec), right: v.optional(spec) });
const tagged = (spec, tag) => v.object({ left: spec, tag: v.literal(tag) });
const left = (value) => ({ left: value });
const same = (value) => value;

test.each([
  ['objects', pair, left],
  ['objects with a shared value', pair, (value) => ({ left: value, right: value })],
  ['objects behind wrappers', (spec) => v.message(pair(spec), 'no'), left],
  ['objects with defaults', (spec) => v.nullable(pair(spec), {}), left],
  [
    'unions',
    (spec) => v.union([tagged(spec, 1), tagged(spec, 2)]),
    (value) => ({ left: value, tag: 2 }),
  ],
  ['async unions', (spec) => v.unionAsync([spec, spec]), same],
  ['intersections', (spec) => v.intersect([spec, spec]), same],
  ['pipes', (spec) => v.pipe(spec, spec), same],
  ['rules', (spec) => ({ keys: { left: spec, right: spec } }), left],
  ['lists of specs', (spec) => [spec, spec], (value) => [value, value]],
])('%s that use each level twice are declared and validated', async (name, addLevel, addValue) => {
  const leaf = name === 'rules' ? { string: true } : v.string();
  const api = apiOf(
    provide('m')
      .param('x', repeat(leaf, addLevel))
      .callback(() => 1),
  );
  const call = (value) => api.safeCall('t.m', { x: repeat(value, addValue) });
  expect((await call('a')).ok).toBe(true);
  expect((await call(1)).error.code).toBe('BadRequest');
});
