/** How the time to describe and to diff an API grows with shared schemas and with wide unions. */
import assert from 'node:assert/strict';
import { createApi, provide, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';
import { diffManifests, renderMarkdown, renderText, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { timeLoops } from '../time-loops.js';

function apiOf(spec) {
  const method = provide('m')
    .param('x', spec)
    .callback(() => {});
  return createApi({ name: 'Bench', topics: { T: topic({ methods: [method] }) } });
}

/** Each level uses the one below it twice. */
function shared(levels, leaf) {
  let spec = leaf;
  for (let level = 0; level < levels; level++)
    spec = v.object({ left: v.optional(spec), right: v.optional(spec) });
  return spec;
}

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const variant = (width, value) =>
  v.variant(
    'kind',
    times(width, (index) => v.object({ kind: v.literal(`k${index}`), value })),
  );
const union = (width, value) =>
  v.union(times(width, (index) => v.object({ [`k${index}`]: value })));

/** Each takes a size, and returns the work to time, which gives a number above 0. */
const describing = (render) => (levels) => {
  const api = apiOf(shared(levels, v.string()));
  return () => JSON.stringify(render(toManifest(api))).length;
};
const helping = (levels) => async () => {
  let length = 0;
  const write = (text, done) => {
    length += text.length;
    done?.();
  };
  const api = apiOf(shared(levels, v.string()));
  assert.equal(
    await runCli(api, { argv: ['t.m', '--help'], env: {}, stdout: { write, on() {} } }),
    0,
  );
  return length;
};
const diffing = (make) => (size) => {
  const [before, after] = [v.string(), v.number()].map((leaf) =>
    JSON.stringify(toManifest(apiOf(make(size, leaf)))),
  );
  // Parsed anew each time, so that nothing cached by an earlier turn is reused.
  return () => diffManifests(JSON.parse(before), JSON.parse(after)).length;
};

/** Ten methods to a topic. Each has a named type of its own, and one that they all share. */
const describingMany = (render, options) => (count) => {
  const Money = v.pipe(v.object({ cents: v.number(), currency: v.string() }), v.title('Money'));
  const methodOf = (index) =>
    provide(`m${index}`)
      .param('price', Money)
      .returns(v.pipe(v.object({ id: v.string(), total: Money }), v.title(`Order${index}`)))
      .callback(() => {});
  const topics = times(count / 10, (at) => [
    `T${at}`,
    topic({ methods: times(10, (index) => methodOf(at * 10 + index)) }),
  ]);
  const saved = JSON.stringify(
    toManifest(createApi({ name: 'Bench', topics: Object.fromEntries(topics) })),
  );
  return () => render(JSON.parse(saved), options).length;
};

const WORK = [
  ['methods with named types: overview', 100, describingMany(renderText)],
  ['methods with named types: --all', 100, describingMany(renderText, { all: true })],
  ['methods with named types: one type', 100, describingMany(renderText, { target: 'Money' })],
  ['methods with named types: --search', 100, describingMany(renderText, { search: 'order7' })],
  ['methods with named types: Markdown', 100, describingMany(renderMarkdown)],
  ['levels each used twice: manifest', 10, describing((manifest) => manifest)],
  ['levels each used twice: manual', 10, describing((all) => renderText(all, { target: 't.m' }))],
  ['levels each used twice: --help', 10, helping],
  ['levels each used twice: OpenAPI', 10, describing(toOpenAPI)],
  ['levels each used twice: diff', 10, diffing(shared)],
  ['options of a variant, all changed: diff', 200, diffing(variant)],
  ['options of a union, all changed: diff', 200, diffing(union)],
];

const loopOf = (work) => async (count) => {
  let sum = 0;
  for (let turn = 0; turn < count; turn++) sum += await work();
  assert(sum > 0);
  return sum;
};

export default async function schemas() {
  const rows = [];
  for (const [name, size, prepare] of WORK) {
    const loops = { few: loopOf(prepare(size)), many: loopOf(prepare(size * 10)) };
    const { few, many } = await timeLoops(loops, { rounds: 7 });
    rows.push({
      work: `10x the ${name}`,
      figures: { [size]: few / 1000, [size * 10]: many / 1000 },
      unit: 'µs',
      ratio: many / few,
      of: 'the time',
      target: { atMost: 12 },
    });
  }
  return rows;
}
