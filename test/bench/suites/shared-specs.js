/** How declaring and validating grow with the levels of a spec, where each uses the next twice. */
import assert from 'node:assert/strict';
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { timeLoops } from '../time-loops.js';

const KINDS = {
  valibot: (spec) => v.object({ left: v.optional(spec), right: v.optional(spec) }),
  rules: (spec) => ({ keys: { left: spec, right: spec } }),
};

/** Declares a method, and calls it with a valid and an invalid value of the full depth. */
function declareAndCall(levels, addLevel) {
  let [spec, valid, invalid] = [v.optional(v.string()), 'a', 1];
  for (let level = 0; level < levels; level++) {
    [spec, valid, invalid] = [addLevel(spec), { left: valid }, { left: invalid }];
  }
  const method = provide('m')
    .param('x', spec)
    .callback(() => 1);
  const api = createApi({ name: 'Bench', topics: { T: topic({ methods: [method] }) } });
  const { path } = api.safeCall('t.m', { x: invalid }).error.issues[0];
  assert.equal(path.length, levels + 1);
  return api.call('t.m', { x: valid }) + path.length;
}

const loopOf = (levels, addLevel) => (count) => {
  let digest = 0;
  for (let turn = 0; turn < count; turn++) digest += declareAndCall(levels, addLevel);
  return digest;
};

export default async function sharedSpecs() {
  const rows = [];
  for (const [kind, addLevel] of Object.entries(KINDS)) {
    const { few, many } = await timeLoops({
      few: loopOf(24, addLevel),
      many: loopOf(240, addLevel),
    });
    rows.push({
      work: `10x the levels, each used twice, ${kind}: declare and call`,
      figures: { '24 levels': few / 1000, '240 levels': many / 1000 },
      unit: 'µs',
      ratio: many / few,
      of: 'the time',
      target: { atMost: 12 },
    });
  }
  return rows;
}
