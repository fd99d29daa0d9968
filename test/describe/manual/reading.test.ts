import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { provide } from 'mcbain';
import { renderHtml, renderMan, renderMarkdown, renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { literalOf } from '../../../src/describe/examples/source.js';
import { quoteWord } from '../../../src/text/shell-words.js';
import { wrapCode } from '../../../src/text/wrap-code.js';
import { wrapCommand } from '../../../src/text/wrap-command.js';
import { apiOf } from '../../support/apis.js';
import { cli } from '../../support/cli.js';

const tag = (name) => (text) => `<${name}>${text}</${name}>`;
const same = (text) => text;
const theme = { heading: same, label: same, name: tag('n'), strong: tag('b'), emphasis: tag('i') };

const manual = (method, options, render = renderText) =>
  render(toManifest(apiOf(method.callback(() => {}))), { target: 'T.m', ...options });
const shown = (markdown, options, render = renderText) =>
  manual(provide('m').description(markdown), options, render);

test.each([
  ['a paragraph', 'One\ntwo\n  three', 'Description: One two\n    three\n'],
  ['a forced break', 'One\\\ntwo', 'Description: One\n  two\n'],
  ['inline marks', '**a** _b_ `c`', 'Description: a b `c`\n'],
  ['a link', '[a](https://a.test)', 'Description: a <https://a.test>\n'],
  ['a list', '- a\n  - b\n- c', 'Description:\n  • a\n    • b\n'],
  ['a task list', '- [ ] a\n- [x] b', '  • [ ] a\n  • [x] b\n'],
  ['a loose task list', '- [ ] a\n\n- [x] b', '  • [ ] a\n  • [x] b\n'],
  ['a quote', 'A\n\n> b\n> c', 'A\n\n  │ b c\n\nParameters'],
  ['a code block', '```js\na  *b*\n```', '\n      a  *b*\n'],
  ['a table', `a|b\n-|-\nc|${'word '.repeat(8)}`, `  c  ${'word '.repeat(6)}word\n     word\n`],
  ['a wide table', `a|b\n-|-\nc|${'x'.repeat(36)}`, '  a: c\n  b:'],
])('%s on a terminal', (_, markdown, text) =>
  expect(shown(markdown, { width: 40 })).toContain(text),
);

test('styles take no room, and end with each line', () => {
  expect(shown('`a` *b* **one two three four five six**', { width: 36, theme })).toContain(
    'Description: <n>a</n> <i>b</i> <b>one two three four</b>\n  <b>five six</b>\n',
  );
});

test('a named type stands out', () => {
  const Place = v.pipe(v.object({ x: v.number() }), v.title('Place'));
  expect(manual(provide('m').param('home', Place), { theme })).toContain(
    'required, <b><n>Place</n></b>',
  );
});

test('a pipe gets the Markdown as it was written', () => {
  expect(shown('**a**\nb', {})).toContain('Description: **a**\n  b\n');
});

test.each([
  '`\x1b[2J`',
  '[\x1b](https://a.test/\x9b)',
  '*&#27;[2J*',
  '```\n\x1b\r\x07\n```',
  'a|b\n-|-\n\x1b|&#x9b;',
])('no control character gets through %j', (markdown) =>
  expect(shown(markdown, { width: 40, theme }).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u),
);

test('help renders descriptions, and leaves the facts beside them alone', async () => {
  const method = provide('m')
    .description('Is **safe**.')
    .param('x', v.pipe(v.string(), v.regex(/a*b*c/)), { description: 'The *first*.' });
  const { stdout } = await cli(apiOf(method.callback(() => {})), ['t', 'm', '--help']);
  expect(stdout).toContain('Is safe.');
  expect(stdout).toContain('The first. (required, string, matching /a*b*c/)');
});

test('other formats keep task lists and the language of code', () => {
  const markdown = '- [x] done\n\n```ts\nlet a;\n```';
  expect(shown(markdown, {}, renderMarkdown)).toContain('* [x] done\n\n```ts\nlet a;');
  expect(shown(markdown, {}, renderHtml)).toMatch(/☑ done.*<code class="language-ts">/s);
  expect(shown(markdown, {}, renderMan)).toContain('[x] done');
});

test('an example breaks at brackets, and only JSON breaks inside its quotes', () => {
  const row = { account: 'the first account', cents: 80_000 };
  const method = provide('m')
    .param('rows', v.array(v.object({ account: v.string(), cents: v.number() })))
    .param('rawJson', { string: true })
    .example({ params: { rows: [row, row], rawJson: JSON.stringify([row, row]) }, result: 1 });
  const text = manual(method, { width: 60, program: {} });
  expect(text).toContain(`\n    rows: [\n      ${literalOf(row)},\n`);
  expect(text).toContain('  });\n  // 1\n');
  expect(text).toContain(`--rows-json '[\n        ${JSON.stringify(row)},\n`);
  expect(text).toContain(` '${JSON.stringify(JSON.stringify([row, row]))}'\n`);
});

const samples = fc
  .sample(fc.jsonValue({ maxDepth: 3 }), { seed: 26, numRuns: 300 })
  .map((value) => JSON.parse(JSON.stringify([value, "it's [a], // {b}", value])));

test('wrapped code has the same value', () => {
  for (const value of samples) {
    const code = `return same(${literalOf(value)}); // ${literalOf(value)}`;
    expect(new Function('same', wrapCode(code, 30).join('\n'))(same)).toEqual(value);
  }
});

test('a wrapped command gives a shell the same words', () => {
  const script = samples.flatMap((value) => {
    const word = quoteWord(JSON.stringify(value));
    return wrapCommand(`printf '%s\\0' --json ${word} --text ${word}`, 30, ['--json']);
  });
  const words = execFileSync('sh', { input: script.join('\n'), encoding: 'utf8' }).split('\0');
  for (const [index, value] of samples.entries()) {
    expect(JSON.parse(words[index * 4 + 1])).toEqual(value);
    expect(words[index * 4 + 3]).toBe(JSON.stringify(value));
  }
});
