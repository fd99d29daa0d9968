// With SCREENSHOTS set to a folder, this also saves the page there in light and dark.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { browserPage } from '../support/browser.js';
import { resolveInstalled } from '../support/projects.js';
import api from '../support/served-api.js';
import { ADAPTERS, listening, served } from '../support/servers.js';

const { page, expectConsoleError } = await browserPage({ viewport: { width: 1280, height: 1000 } });
const requests = [];
let url = '';

beforeAll(async () => {
  url = await ADAPTERS.Express(api, { context: ({ headers }) => ({ user: headers['x-user'] }) });
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
});

const method = (name) => page.locator(`[id="${name}"]`);
const shows = (locator) => expect.poll(() => locator.textContent(), { timeout: 10_000 });

async function call(name, values = {}) {
  for (const [param, value] of Object.entries(values))
    await method(name).locator(`[data-param=${param}]`).fill(value);
  await method(name).getByRole('button').click();
  return method(name).locator('.result');
}

test('the page loads nothing else, and shows markup in a description as text', async () => {
  expect(requests).toEqual([url]);
  expect(await method('t.types').innerText()).toContain(
    '<script>window.ran = true</script> is text',
  );
  expect(await page.evaluate('[window.ran, document.querySelector("[href^=javascript]")]')).toEqual(
    [undefined, null],
  );
});

test('a form shows a result, and a reject beside its field', async () => {
  expectConsoleError(/status of 400/);
  await shows(await call('math.add', { one: '1', two: 'four' })).toBe('');
  await shows(method('math.add').locator('[data-param=two] + .reject')).toBe('must be an integer');
  await shows(await call('math.add', { two: '4' })).toBe('5');
  await shows(method('math.add').locator('[data-param=two] + .reject')).toBe('');
  await call('orders.quote', { lines: '[{"sku": "tea"}]' });
  await shows(method('orders.quote').locator('.reject')).toMatch(/^0\.sku: must match/);
  for (const colorScheme of process.env.SCREENSHOTS ? ['light', 'dark'] : []) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({
      path: `${process.env.SCREENSHOTS}/${colorScheme}.png`,
      fullPage: true,
      clip: { x: 0, y: 0, width: 1280, height: 1900 },
    });
  }
});

test('headers are sent, results stay text, and streams are shown', async () => {
  await page.getByText('Server and headers').click();
  await page.locator('#headers').fill('X-User: <b>me</b>');
  await shows(await call('t.whoami')).toBe('"<b>me</b>"');
  await shows(await call('t.count', { to: '1' })).toBe('1\n');
});

test('search leaves the methods that match', async () => {
  await page.getByRole('searchbox').fill('their SUM');
  expect(await page.locator('article:visible h3').allTextContents()).toEqual(['math.add']);
});

test('the client runs in a browser, across origins only where that is allowed', async () => {
  const source = readFileSync(await resolveInstalled('mcbain/client'));
  const origin = await listening((_, response) =>
    response.setHeader('content-type', 'text/javascript').end(source),
  );
  await page.goto(origin);
  expectConsoleError(/blocked by CORS policy/);
  expectConsoleError(/net::ERR_FAILED/);
  const outcome = (server) =>
    page.evaluate(
      `import('/client.js').then(({ createClient }) => createClient('${server}').call('math.add', { one: 1, two: 4 })).catch((error) => error.code)`,
    );
  expect([await outcome(await served(api, { cors: [origin] })), await outcome(url)]).toEqual([
    5,
    'TransportError',
  ]);
});
