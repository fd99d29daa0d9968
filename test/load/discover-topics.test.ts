import { createApi } from 'mcbain';
import { discoverTopics } from 'mcbain/discover';
import { expect, test } from 'vitest';
import { projectWith } from '../support/projects.js';

const body = "topic({ methods: [provide('who').callback((_, call) => call.method)] })";
const esm = `import { provide, topic } from 'mcbain'; export default ${body};`;

test('modules become topics, and subfolders nest', async () => {
  const folder = projectWith({
    'topics/index.ts': 'throw new Error("the root index is not a topic")',
    'topics/Math.ts': esm,
    'topics/Math/constants.js': esm,
    'topics/shop/index.mts': esm,
    'topics/shop/deep/cart.cjs': `const { provide, topic } = require('mcbain'); module.exports = ${body};`,
    'topics/_private.ts': '',
    'topics/math.test.ts': '',
    'topics/notes/README.md': '',
  });
  const topics = await discoverTopics(`${folder}/topics`);
  expect(Object.keys(topics)).toEqual(['Math', 'shop']);
  const names = ['math.who', 'math.constants.who', 'shop.who', 'shop.deep.cart.who'];
  expect(names.map((name) => createApi({ name: 'A', topics }).call(name))).toEqual(names);
});

test.each([
  ['export default 5', /bad\.ts: its default export is not a topic/],
  ['throw new Error("boom")', /Cannot load .*bad\.ts: boom/],
])('a bad module is named: %s', async (source, message) => {
  await expect(
    discoverTopics(`${projectWith({ 'topics/bad.ts': source })}/topics`),
  ).rejects.toThrow(message);
});

test('a missing folder is named', () =>
  expect(discoverTopics('no-such')).rejects.toThrow(/no-such is not a folder/));
