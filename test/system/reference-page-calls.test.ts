// With SCREENSHOTS set to a folder, this also saves the page there: wide and narrow, light and dark.
import { readFileSync } from 'node:fs';
import { createApi, middleware, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';
import { browserPage } from '../support/browser.js';
import { folderWith, shell } from '../support/projects.js';
import { served } from '../support/servers.js';

const guard = (security) => middleware({ security }, (_, next) => next());
const token = guard({ token: { type: 'http', scheme: 'bearer' } });
const others = guard({
  basic: { type: 'http', scheme: 'basic' },
  key: { type: 'apiKey', in: 'header', name: 'X-Key' },
  session: { type: 'apiKey', in: 'cookie', name: 'sid' },
});
const seen = ({ headers }) => ['authorization', 'x-key', 'cookie'].map((name) => headers.get(name));
const methods = [
  provide('comment')
    .description('Adds a comment to an article.')
    .use(token)
    .param('slug', v.string())
    .param('text', v.string())
    .route('POST /articles/{slug}', { status: 201 })
    .example({ summary: 'A short one', params: { slug: 'green-tea', text: 'Lovely' } })
    .callback((params) => params),
  provide('find')
    .param('tags', v.array(v.string()))
    .param('limit', v.optional(v.number()))
    .route('GET /articles')
    .example({ params: { tags: ['a&b', 'c'], limit: 2 } })
    .example({ summary: 'One tag', params: { tags: ['d'] } })
    .callback((params) => params),
  provide('attach')
    .param('files', v.array(v.file()))
    .param('note', v.string())
    .callback(async ({ files, note }) => [note, files[0].name, await files[0].text()]),
  provide('export').callback(() => new File([new Uint8Array([0, 255])], 'é.bin')),
  provide('bearer')
    .use(token)
    .callback((_, call) => seen(call)),
  provide('others')
    .use(others)
    .callback((_, call) => seen(call)),
];
const url = await served(createApi({ name: 'Blog', topics: { Articles: topic({ methods }) } }));
const { page } = await browserPage({ viewport: { width: 1200, height: 900 } });
await page.goto(url);

const part = (name, selector) => page.locator(`[id="articles.${name}"]`).locator(selector);

async function call(name) {
  await part(name, 'button').click();
  await part(name, '.time:not(:empty)').waitFor();
  return JSON.parse((await part(name, '.result').textContent()) || 'null');
}

async function curl(name, cwd = undefined) {
  await part(name, '.curl summary').click();
  const command = await part(name, '.curl pre:not(:empty)').textContent();
  return JSON.parse((await shell(command, cwd && { cwd })).stdout);
}

test('a form starts from an example, and calls by the route, as its curl command does', async () => {
  expect(await call('find')).toEqual({ tags: ['a&b', 'c'], limit: 2 });
  expect(await curl('find')).toEqual({ tags: ['a&b', 'c'], limit: 2 });
  await part('find', '.examples').selectOption('One tag');
  expect(await call('find')).toEqual({ tags: ['d'] });

  const odd = { slug: "a/b c'", text: `it's "$(echo no)" \\ !` };
  for (const [name, value] of Object.entries(odd))
    await part('comment', `[data-param=${name}]`).fill(value);
  expect([await call('comment'), await curl('comment')]).toEqual([odd, odd]);
  expect(await part('comment', '.actions').innerText()).toMatch(/201 Created\s+\d+ ms/);
  expect(await part('comment', '.route').textContent()).toBe('POST /articles/{slug} → 201');
});

test('files are picked and downloaded, at default addresses that a route covers', async () => {
  const name = 'a, b;c.txt';
  const cwd = folderWith({ [name]: 'hi' });
  await part('attach', '[type=file]').setInputFiles(`${cwd}/${name}`);
  await part('attach', '[data-param=note]').fill('@note');
  const expected = ['@note', name, 'hi'];
  expect([await call('attach'), await curl('attach', cwd)]).toEqual([expected, expected]);

  await call('export');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    part('export', '.download').click(),
  ]);
  expect(await part('export', '.download').getAttribute('download')).toBe('é.bin');
  expect([...readFileSync(await download.path())]).toEqual([0, 255]);
});

test('each credential goes to the methods that ask for it', async () => {
  for (const [id, value] of Object.entries({ token: 't', basic: 'é:p', key: 'k', session: 's' }))
    await page.locator(`[data-scheme=${id}]`).fill(value);
  const expected = ['Basic w6k6cA==', 'k', 'sid=s'];
  expect([await call('others'), await curl('others')]).toEqual([expected, expected]);
  expect(await call('bearer')).toEqual(['Bearer t', null, null]);
  expect(await page.context().cookies()).toEqual([]);
});

test('nothing overflows a narrow screen', async () => {
  const folder = process.env.SCREENSHOTS;
  await part('comment', '.examples').selectOption('A short one');
  await call('comment');
  if (folder)
    await page
      .locator('article')
      .first()
      .screenshot({ path: `${folder}/method.png` });
  for (const width of [1200, 375]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    for (const colorScheme of folder ? ['light', 'dark'] : []) {
      await page.emulateMedia({ colorScheme });
      const clip = { x: 0, y: 0, width, height: 2100 };
      await page.screenshot({
        path: `${folder}/${width}-${colorScheme}.png`,
        fullPage: true,
        clip,
      });
    }
  }
});

test('among 500 methods, a link reaches the last, and search finds one by its route', async () => {
  const many = Array.from({ length: 500 }, (_, index) =>
    provide(`m${index}`)
      .param('id', v.number())
      .route(`GET /things${index}/{id}`)
      .example({ params: { id: index } })
      .callback(({ id }) => id),
  );
  await page.setViewportSize({ width: 1200, height: 900 });
  await page.goto(await served(apiOf(many)));
  expect(await page.locator('form').count()).toBeLessThan(50);
  await page.locator('nav a').last().click();
  const top = () => page.evaluate('document.getElementById("t.m499").getBoundingClientRect().top');
  await expect.poll(top).toBeLessThan(900);
  await page.getByRole('searchbox').fill('/things321/');
  await page.locator('article:visible button').click();
  await expect.poll(() => page.locator('article:visible .result').textContent()).toBe('321');
});
