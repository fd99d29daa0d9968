// With SCREENSHOTS set to a folder, this also saves the page there.

import { createClient } from 'mcbain/client';
import { expect, test } from 'vitest';
import { browserPage } from '../support/browser.js';
import { node, TSC } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const { url } = await serverProcess(
  ['node_modules/jiti/lib/jiti-cli.mjs', 'examples/conduit/web/serve.ts'],
  {
    env: { PORT: '0' },
  },
);
const { page } = await browserPage({ viewport: { width: 900, height: 760 } });

test('a reader lists articles, loads more, signs in and marks a favorite', async () => {
  const posted = new Set();
  page.on('request', (request) => request.method() === 'POST' && posted.add(request.url()));
  const press = (name) => page.getByRole('button', { name }).click();
  const articles = page.getByRole('article');
  const heart = articles.first().getByRole('button');
  const heartState = async () => [
    await heart.innerText(),
    await heart.getAttribute('aria-pressed'),
  ];

  await page.goto(url);
  await expect.poll(() => articles.count()).toBe(5);
  expect(await articles.first().innerText()).toMatch(/Sencha.*reader · \w+ \d+, \d{4}/s);
  expect(await heart.isDisabled()).toBe(true);

  await page.getByLabel('Email').fill('reader@example.com');
  await page.getByLabel('Password').fill('coffee');
  await press('Sign in');
  expect(await page.getByRole('alert').innerText()).toBe('Wrong email or password.');
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/conduit.png` });
  await page.getByLabel('Password').fill('green tea');
  await press('Sign in');
  await page.getByText('Signed in as reader').waitFor();

  for (const count of [10, 12]) {
    await press('Load more');
    await expect.poll(() => articles.count()).toBe(count);
  }
  expect(await page.getByText('Load more').count()).toBe(0);

  for (const state of [
    ['♥ 1', 'true'],
    ['♥ 0', 'false'],
    ['♥ 1', 'true'],
  ]) {
    await heart.click();
    await expect.poll(heartState).toEqual(state);
  }
  await press('Sign out');
  await expect.poll(heartState).toEqual(['♥ 1', 'false']);
  expect(await articles.count()).toBe(12);
  expect([...posted]).toEqual([`${url}/api/rpc.json`]);
});

test('Load more does not repeat an article that a new one has pushed down', async () => {
  await page.goto(url);
  const titles = page.getByRole('article').getByRole('heading');
  await expect.poll(() => titles.count()).toBe(5);
  const { user } = await createClient(`${url}/api`).call('users.register', {
    user: { username: 'writer', email: 'writer@example.com', password: 'black tea' },
  });
  const headers = { authorization: `Token ${user.token}` };
  await createClient(`${url}/api`, { headers }).call('articles.create', {
    article: { title: 'News', description: 'New.', body: 'New.' },
  });
  await page.getByRole('button', { name: 'Load more' }).click();
  await expect.poll(() => titles.count()).toBeGreaterThan(5);
  const shown = await titles.allTextContents();
  expect([shown.length, new Set(shown).size]).toEqual([9, 9]);
});

test('the page type-checks against the built package', async () => {
  const result = await node([TSC[7], '-p', 'examples/conduit/web']);
  expect(result).toMatchObject({ code: 0, stdout: '' });
});
