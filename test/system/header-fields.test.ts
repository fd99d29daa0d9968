import { createApi, middleware, provide, topic } from 'mcbain';
import { expect, test } from 'vitest';
import { browserPage } from '../support/browser.js';
import { served } from '../support/servers.js';

const who = provide('who')
  .use(middleware({ headers: { 'X-Tenant': 'string' } }, (_, next) => next()))
  .callback((_, { headers }) => `Tenant ${headers.get('x-tenant')}`);
const url = await served(createApi({ name: 'A', topics: { T: topic({ methods: [who] }) } }));
const { page } = await browserPage();

test("a declared header's field goes into the call and curl, over the page's header", async () => {
  await page.goto(url);
  await page.click('#connection summary');
  await page.fill('#headers', 'x-tenant: all');
  await page.getByLabel('X-Tenant header, required').fill("tom's");
  await page.click('.curl summary');
  await page.click('form button');
  await expect.poll(() => page.textContent('.result')).toContain("Tenant tom's");
  expect(await page.textContent('.curl pre')).toContain(`-H 'x-tenant: tom'\\''s'`);
});
