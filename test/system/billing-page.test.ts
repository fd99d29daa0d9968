// With SCREENSHOTS set to a folder, this also saves the page there.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SECRETS } from '../support/billing.js';
import { browserPage } from '../support/browser.js';
import { EXAMPLES, PACKAGE_JSON, shell } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const { WEBHOOK_SECRET } = SECRETS;
const { url } = await serverProcess(PACKAGE_JSON.scripts.billing.split(' ').slice(1), {
  env: { PORT: '0', DATABASE_URL: '', WEBHOOK_SECRET },
});
const { page, expectConsoleError } = await browserPage({
  viewport: { width: 900, height: 640 },
  locale: 'en-GB',
});
const button = (name) => page.getByRole('button', { name });
const rows = page.locator('tbody tr');

async function fill(fields) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value);
}

async function payAsTheReadmeSays(INVOICE) {
  const readme = readFileSync(`${EXAMPLES}/billing/README.md`, 'utf8');
  const script = /^body=.*?(?=^```)/ms.exec(readme)[0].replace('http://127.0.0.1:3000', url);
  const result = await shell(script, { env: { INVOICE, WEBHOOK_SECRET } });
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
}

test('an owner signs up, makes invoices, signs in again and sees a payment', async () => {
  const account = { Email: 'owner@example.com', Password: 'green tea' };
  await page.goto(url);
  await fill(account);
  await button('Create account').click();
  await fill({ 'Name of a new one': 'Leaves' });
  await button('Add organisation').click();

  await fill({ Customer: '<b>Tea</b> Rooms', Amount: '19.99', Due: '2999-03-01' });
  const created = page.waitForResponse(
    (response) => response.status() === 201 && response.url().endsWith('/invoices'),
  );
  await button('Create invoice').click();
  const { id, orgId } = await (await created).json();
  await expect
    .poll(() => rows.locator('td').allTextContents())
    .toEqual(['1', '<b>Tea</b> Rooms', '1 Mar 2999', '€19.99', 'Open']);
  await payAsTheReadmeSays(id);

  // The server makes this invoice, but its answer is lost, and the user tries again.
  expectConsoleError(/ERR_FAILED/);
  await page.route('**/invoices', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await fill({ Customer: 'Kettles', Amount: '5', Due: '2999-03-01' });
  await button('Create invoice').click();
  await page.getByText('Failed to fetch').waitFor();
  await button('Create invoice').click();
  await expect.poll(() => rows.count()).toBe(2);

  await button('Sign out').click();
  expectConsoleError(/401/);
  await fill({ ...account, Password: 'black coffee' });
  await button('Sign in').click();
  await page.getByText('Invalid email or password').waitFor();
  await fill(account);
  await button('Sign in').click();
  await page.getByText('€5.00 paid').waitFor();

  for (let count = 1; count <= 19; count++)
    await page.request.post(`${url}/api/orgs/${orgId}/invoices`, {
      headers: { 'idempotency-key': `key-${count}` },
      data: { customer: `Shop ${count}`, cents: count * 12_345, dueAt: '2999-04-01T00:00:00Z' },
    });
  await page.reload();
  await expect.poll(() => rows.count()).toBe(20);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/billing.png` });
  await button('Load more').click();
  await expect.poll(() => rows.count()).toBe(21);
  expect(await button('Load more').isVisible()).toBe(false);
});
