import { createApi, middleware, provide, topic } from 'mcbain';
import { renderHtml, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { browserPage } from '../support/browser.js';
import { listening, served } from '../support/servers.js';

const Point = v.pipe(v.object({ latitude: v.number() }), v.title('Point'));
const Place = v.pipe(
  v.object({ name: v.string(), at: Point, near: v.optional(v.array(v.lazy(() => Place))) }),
  v.title('Place'),
);
const key = { type: 'apiKey', in: 'header', name: 'X-Key', description: 'Start with `Key `.' };
const writes = [];
let finish = () => {};
const methods = [
  ...Array.from({ length: 20 }, (_, index) =>
    provide(`m${index}`)
      .description('See below.')
      .param('id', v.number())
      .callback(() => {}),
  ),
  provide('add')
    .use(middleware({ security: { key } }, (_, next) => next()))
    .param('home', Place)
    .callback(({ home }) => {
      writes.push(home);
      return home.name;
    }),
  provide('slow').callback(() => {
    writes.push('slow');
    return new Promise((done) => (finish = done));
  }),
  provide('watch').callback(function* () {}),
  provide('follow')
    .route('GET /follow')
    .callback(function* () {}),
];
const api = createApi({ name: 'Atlas', topics: { T: topic({ methods }) } });
const url = await served(api);
const { page } = await browserPage({
  viewport: { width: 1200, height: 600 },
  permissions: ['clipboard-read', 'clipboard-write'],
});

const part = (name, selector) => page.locator(`[id="t.${name}"]`).locator(selector);
const shows = (locator) => expect.poll(() => locator.textContent());
const topOf = async (name) => Math.round((await part(name, 'header').first().boundingBox()).y);
const search = page.getByRole('searchbox');

test('a type opens in place, and leads to its one definition', async () => {
  await page.goto(`${url}/#t.add`);
  const top = await topOf('add');
  expect(await part('add', 'form').innerText()).toContain('home Place, required');
  expect(await part('add', '.manual').innerText()).not.toContain('latitude');
  await part('add', '.mention:text("Place")').click();
  await part('add', '.mention:text("Point")').press('Enter');
  expect(await part('add', '> .manual').innerText()).toMatch(/Point\s+object\s+latitude required/);
  expect(await topOf('add')).toBe(top);

  await part('add', '.opened h3 a:text("Point")').click();
  expect(await page.locator('.type:target').innerText()).toContain('latitude');
  await page.goBack();
  await expect.poll(() => topOf('add')).toBe(top);
  await part('add', '.mention:text("Place")').first().click();
  expect(await page.locator('.opened').count()).toBe(0);
});

test('search finds a method by a field deep in its types, and a reload stays on it', async () => {
  await page.goto(url);
  await page.keyboard.press('/');
  await page.keyboard.type('latitude');
  expect(await page.locator('nav a:visible').allTextContents()).toEqual(['add', 'Place', 'Point']);
  await page.keyboard.press('Enter');
  await page.waitForURL(/#t.add$/);
  await page.reload();
  await expect.poll(async () => Math.abs(await topOf('add'))).toBeLessThan(50);
  await search.fill('low');
  await search.press('Enter');
  await page.waitForURL(/#t.slow$/);
});

test('a form starts from a skeleton, and a typo in it is pointed at and not sent', async () => {
  await page.goto(url);
  const field = part('add', 'textarea');
  expect(JSON.parse(await field.inputValue())).toEqual({ name: '', at: { latitude: 0 } });
  await part('add', '.examples').selectOption('All fields');
  expect(JSON.parse(await field.inputValue())).toHaveProperty('near');
  await field.fill('{\n  "name": Rome\n}');
  await part('add', 'button').click();
  await shows(part('add', '.reject')).toBe('home is not valid JSON at line 2, column 11.');
  await page.keyboard.type('"R');
  expect(await field.inputValue()).toContain('"name": "Rome');
  expect(await page.locator('#credentials').innerText()).toContain('Start with Key');
});

test('a double click calls once, and the keyboard copies the answer and the command', async () => {
  await page.reload();
  await part('add', 'textarea').fill('{"name": "Rome", "at": {"latitude": 42}}');
  await part('add', 'button').dblclick({ delay: 100 });
  await shows(part('add', '.result')).toBe('"Rome"');
  const copiedAfter = async (keys) => {
    for (const name of keys.split(' ')) await page.keyboard.press(name);
    await expect.poll(() => page.evaluate('document.activeElement.value')).toBe('Copied');
    return page.evaluate('navigator.clipboard.readText()');
  };
  expect(await copiedAfter('Tab Tab Tab Enter')).toBe('"Rome"');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await shows(part('add', '.command')).toMatch(/^curl/);
  expect(await copiedAfter('Tab Tab Enter')).toMatch(/^curl .*Rome/s);

  await part('slow', 'button').dblclick();
  await expect.poll(() => writes.at(-1)).toBe('slow');
  await part('slow', '.stop').click();
  await shows(part('slow', '.status')).toBe('Stopped. The call may still have taken effect.');
  finish();
  expect(writes).toHaveLength(2);
});

test.each([
  ['watch', '1\n{"$wait":true  ,"$item":{"$a":2}}\n{"$wait":true,"$end":true}\n', '200 OK'],
  ['watch', '1\n{"$item":{"$a":2}}\n{"$wai', 'The stream was cut short'],
  ['follow', '  1\n  \n{"$item":{"$a":2}}\n ', '200 OK'],
])('a stream is shown without its heartbeats: %s %j', async (name, body, status) => {
  const html = renderHtml(toManifest(api));
  const origin = await listening(({ url: path }, response) =>
    path === '/'
      ? response.setHeader('content-type', 'text/html').end(html)
      : response.setHeader('content-type', 'application/jsonl').end(body),
  );
  await page.goto(origin);
  await part(name, 'button').click();
  await shows(part(name, '.status')).toBe(status);
  expect(await part(name, '.result').textContent()).toBe('1\n{"$a":2}\n');
});

test('on a phone, search and the list stay in view', async () => {
  await page.setViewportSize({ width: 375, height: 600 });
  await page.goto(`${url}/#t.add`);
  expect((await search.boundingBox()).y).toBeGreaterThan(0);
  await page.getByRole('button', { name: 'Contents' }).click();
  await page.locator('nav a:text-is("m9")').click();
  expect(await page.locator('#list').isVisible()).toBe(false);
  expect(await topOf('m9')).toBeGreaterThan(56);
  expect(await topOf('m9')).toBeLessThan(100);
});
