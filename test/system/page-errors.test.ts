import { expect, test } from 'vitest';
import { browserPage } from '../support/browser.js';
import { parseModules, readSources } from '../support/import-graph.js';
import { ROOT } from '../support/projects.js';

const { page, takeErrors, expectConsoleError } = await browserPage();
const open = (html) => page.goto(`data:text/html,${encodeURIComponent(html)}`);

test.each([
  ['an exception', '<script>say()</script>', 'Uncaught: say is not defined'],
  ['a rejection', '<script>(async () => say())()</script>', 'Uncaught: say is not defined'],
  ['a console error', '<script>console.error("odd")</script>', 'Console: odd'],
  [
    'a violation of the policy',
    `<meta http-equiv="Content-Security-Policy" content="img-src 'none'"><img src="data:,">`,
    'CSP: img-src',
  ],
])('%s is a page error', async (_, html, error) => {
  await open(html);
  expect(await takeErrors()).toContainEqual(expect.stringContaining(error));
});

test('a console error can be expected', async () => {
  expectConsoleError(/odd/);
  await open('<script>console.error("odd"); console.error("other")</script>');
  expect(await takeErrors()).toEqual([expect.stringContaining('Console: other')]);
});

test.fails('a page error fails a test that asserts nothing about it', async () => {
  await open('<script>console.error("odd")</script>');
});

test('no test opens a browser in another way', () => {
  const users = parseModules(readSources(ROOT, ['test/system', 'test/support']))
    .filter(({ packages }) => packages.includes('playwright-core'))
    .map(({ path }) => path);
  expect(users).toEqual(['test/support/browser.ts']);
});
