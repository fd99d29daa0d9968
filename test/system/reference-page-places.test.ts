import { provide } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';
import { browserPage } from '../support/browser.js';
import { folderWith, shell } from '../support/projects.js';
import { served } from '../support/servers.js';

const methods = [
  provide('hook')
    .param('sig', v.string(), { header: 'X-Sig' })
    .param('session', v.string(), { cookie: 'sid' })
    .param('tags', v.array(v.string()), { query: true })
    .param('text', v.string(), { body: true })
    .route('POST /hook')
    .callback((params) => params),
  provide('list')
    .param('ids', v.array(v.number()), { body: true })
    .param('tags', v.array(v.string()), { header: 'X-Tags' })
    .param('seen', v.array(v.string()), { cookie: 'seen' })
    .route('PUT /list')
    .callback((params) => params),
  provide('upload')
    .param('data', v.instance(ReadableStream), { body: true })
    .route('POST /upload')
    .callback(({ data }) => new Response(data).text()),
];
const { page } = await browserPage({ viewport: { width: 1200, height: 900 } });
await page.goto(await served(apiOf(methods)));

const part = (name, selector) => page.locator(`[id="t.${name}"]`).locator(selector);

/** What the method answers to the form's button, and to its curl command. */
async function answers(name, options = undefined) {
  await part(name, 'button').click();
  await part(name, '.time:not(:empty)').waitFor();
  await part(name, '.curl summary').click();
  const { stdout } = await shell(await part(name, '.curl pre:not(:empty)').textContent(), options);
  return [await part(name, '.result').textContent(), stdout].map((text) => JSON.parse(text));
}

test('each parameter is sent in its place, and a cookie is not left behind', async () => {
  const params = {
    sig: 't=1, v1=a',
    session: 'a; b=é',
    tags: ['a&b', 'c'],
    text: `@it's\n {"a": 1}`,
  };
  for (const [name, value] of Object.entries(params))
    await part('hook', `[data-param=${name}]`).fill(
      name === 'tags' ? JSON.stringify(value) : value,
    );
  expect(await answers('hook')).toEqual([params, params]);
  expect(await part('hook', '[data-place=cookie]').innerText()).toMatch(
    /the sid cookie.*cannot set the Cookie header/s,
  );
  expect(await page.context().cookies()).toEqual([]);
});

test('a whole body is JSON, or a file as it is', async () => {
  const lists = { ids: [1, 2], tags: ['a', 'b'], seen: ['c,d', 'e'] };
  for (const [name, value] of Object.entries(lists))
    await part('list', `[data-param=${name}]`).fill(JSON.stringify(value));
  expect(await answers('list')).toEqual([lists, lists]);

  const cwd = folderWith({ "it's.txt": 'a\r\nb' });
  await part('upload', '[data-param=data]').setInputFiles(`${cwd}/it's.txt`);
  expect(await answers('upload', { cwd })).toEqual(['a\r\nb', 'a\r\nb']);
});
