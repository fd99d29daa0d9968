import { provide } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import ledger from '../../../examples/ledger/index.js';
import { cli } from '../../support/cli.js';

const out = async (...given) => (await cli(...given)).stdout;
const flagsIn = (text, name) => text.match(new RegExp(`(?<=^ +)--${name}[\\w-]*`, 'gm'));
const taking = (spec) =>
  provide('m')
    .param('tree', spec)
    .callback((params) => JSON.stringify(params));

test('help names the types of a result and of errors, and defines each once', async () => {
  const help = await out(ledger, ['journal', 'post', '--help']);
  expect(help).toContain('Return type: Entry\n');
  expect(help).toContain('NoSuchAccount: status 404, data: Code\n');
  expect(help.match(/^ {2}\w+(?=: (hash|string|integer))/gm)).toEqual(
    ['Cents', 'Code', 'Day', 'Entry', 'Line', 'Source'].map((name) => `  ${name}`),
  );
});

test('help and the manual list the keys of a recursive type once', async () => {
  for (const text of [
    await out(ledger, ['journal', 'search', '--help']),
    renderText(toManifest(ledger), { target: 'journal.search', for: 'cli' }),
  ]) {
    expect(flagsIn(text, 'filter-filters')).toEqual(['--filter-filters']);
    expect(text).toContain('with the keys of --filter,');
  }
});

const Lazy = v.object({ name: v.string(), next: v.optional(v.lazy(() => Lazy)) });
const Getter = z.object({
  name: z.string(),
  get next() {
    return Getter.optional();
  },
});

test.each([
  ['valibot', Lazy],
  ['valibot, with a description', v.pipe(Lazy, v.description('A chain.'))],
  ['Zod', Getter],
])('the unlisted options of a recursive type work: %s', async (_, spec) => {
  const method = taking(spec);
  expect(flagsIn(await out(method, ['--help']), 'tree')).toEqual([
    '--tree',
    '--tree-name',
    '--tree-next',
  ]);
  expect(await out(method, ['--tree-name=a', '--tree-next-name=b'])).toBe(
    '{"tree":{"name":"a","next":{"name":"b"}}}\n',
  );
});

test('a type that is only used twice has its keys listed in both places', async () => {
  const Point = v.pipe(v.object({ x: v.number() }), v.title('Point'));
  const help = await out(taking(v.object({ from: Point, to: Point })), ['--help']);
  expect(flagsIn(help, 'tree-\\w+-')).toEqual(['--tree-from-x', '--tree-to-x']);
});
