import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { provide } from 'mcbain';
import * as v from 'valibot';
import { afterAll, expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'mcbain-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The value that the method got, or else the status. */
async function read(spec, words, options = {}) {
  const method = provide('m').param('tea', spec, options);
  const { stdout, stderr } = await cli(apiOf(method.callback(({ tea }) => tea)), [
    't',
    'm',
    '--json',
    ...words,
  ]);
  const [status, , value] = JSON.parse(stdout || stderr);
  return status === 200 ? value : status;
}

const Flag = z.preprocess((text) => text.toLowerCase() === 'true', z.boolean());
const List = z.preprocess(
  (given) => [given].flat().flatMap((text) => text.split(',')),
  z.array(z.string()),
);

test.each([
  [['--tea'], Flag, true],
  [['--no-tea'], Flag, false],
  [['--tea', '007'], z.preprocess((text) => text.length, z.number()), 3],
  [['--tea', 'a,b'], z.preprocess((text) => text.split(','), z.array(z.string())), ['a', 'b']],
  [['--tea', 'a,b', '--tea', 'c', '--tea', 'd'], List, ['a', 'b', 'c', 'd']],
  [['--tea', '{"a":1}'], z.preprocess(JSON.parse, z.object({ a: z.number() })), { a: 1 }],
  [['--tea-json', '[1]'], z.preprocess((given) => given, z.array(z.number())), [1]],
])('z.preprocess gets %j as it was typed', async (words, spec, value) => {
  expect(await read(spec, words)).toEqual(value);
});

test('z.preprocess gets positional words as they were typed', async () => {
  expect(await read(List, ['a,b', 'c'], { position: 0, greedy: true })).toEqual(['a', 'b', 'c']);
});

const Texts = v.array(v.string());
const Items = v.array(v.object({ name: v.string(), qty: v.number() }));

test.each([
  ['a.yaml', '- home\n- 007\n', Texts, ['home', '007']],
  ['a.YML', '\ufeff---\r\n# tags\r\n- home\r\n', Texts, ['home']],
  ['a.yaml', '- name: Tea\n  qty: 2\n', Items, [{ name: 'Tea', qty: 2 }]],
  ['a.yaml', '# none yet\n', Texts, []],
  ['a.yaml', '4 # cups\n', v.number(), 4],
  ['a.yaml', '- a\n', v.string(), '- a\n'],
  ['a.yaml', 'home\nwork\n', Texts, 400],
  ['a.yaml', '- "home\n', Texts, 400],
  ['a.txt', '- home\n', Texts, ['- home']],
])('%s holding %j', async (name, text, spec, value) => {
  writeFileSync(join(folder, name), text);
  expect(await read(spec, ['--tea', join(folder, name)], { source: 'file' })).toEqual(value);
});
