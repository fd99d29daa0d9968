// With SCREENSHOTS set to a folder, this also saves the page there.

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { createClient } from 'mcbain/client';
import { expect, test, vi } from 'vitest';
import { DRAFT, deliver, SECRETS, signUp } from '../support/billing.js';
import { jetStreamBroker } from '../support/broker.js';
import { browserPage } from '../support/browser.js';
import { afterFile } from '../support/clean-up.js';
import { postgres } from '../support/databases.js';
import { serverProcess } from '../support/servers.js';

const PATIENT = { timeout: 60_000 };

const [database, broker] = await Promise.all([postgres(), jetStreamBroker()]);
const env = { ...SECRETS, DATABASE_URL: database.url, PORT: '0', LOG_LEVEL: 'warn' };
const startService = (NATS_URL) =>
  serverProcess(['examples/billing/main.ts'], { env: { ...env, NATS_URL } });
const doomed = await startService(broker.url);
const survivor = await startService(broker.url);

/** The server that gets the browser's new connections. */
let chosen = doomed;
const balancer = createServer((socket) =>
  pipeline(socket, connect(Number(new URL(chosen.url).port), '127.0.0.1'), socket, () => {}),
);
await once(balancer.listen(0, '127.0.0.1'), 'listening');
afterFile(() => void balancer.close());
const url = `http://127.0.0.1:${balancer.address().port}`;

const { page, expectConsoleError } = await browserPage({
  viewport: { width: 900, height: 800 },
  locale: 'en-GB',
});
// The page hides repeats, so the test also records what reaches it: a list of ids for each source.
await page.addInitScript(`
  sources = [];
  EventSource = class extends EventSource {
    constructor(url) {
      super(url);
      const ids = [];
      sources.push(ids);
      this.addEventListener('message', ({ data }) => ids.push(JSON.parse(data).id));
    }
  }`);
const sources = () => page.evaluate('sources');
const hasSeen = (id) => expect.poll(async () => (await sources()).flat(), PATIENT).toContain(id);
const shows = (text) => page.getByText(text, { exact: true }).waitFor(PATIENT);

/** Opens the page as the owner of a new organisation, and gives the id of its one invoice. */
async function openPage() {
  const { headers } = await signUp(chosen.url);
  const client = createClient(`${chosen.url}/api`, { headers });
  const { id: orgId } = await client.call('orgs.create', { name: 'Leaves' });
  const draft = { orgId, ...DRAFT, cents: 1_000_000 };
  const { id } = await client.call('invoices.create', draft, {
    headers: { 'idempotency-key': 'first' },
  });
  const [name, value] = headers.cookie.split('=');
  await page.context().addCookies([{ name, value, url }]);
  await page.goto(url);
  await shows('Open');
  return id;
}

/** Delivers a payment until it is accepted, as a provider does. */
const pay = (payment, serverOf) =>
  vi.waitFor(async () => expect((await deliver(serverOf().url, payment)).status).toBe(204), {
    ...PATIENT,
    // `waitFor` starts no attempt while one is under way.
    interval: 100,
  });

test('the page sees 1,000 payments once and in order, while its server is killed and the broker restarts', async () => {
  expectConsoleError(/Failed to load resource: net::/);
  const invoiceId = await openPage();
  const amounts = Array.from({ length: 1000 }, (_, index) => index + 1);

  for (const cents of amounts) {
    const payment = { id: `payment-${cents}`, invoiceId, cents };
    // Each failure meets a page that is connected, and a delivery that is under way.
    if (cents === 301 || cents === 701) await hasSeen(`payment-${cents - 1}`);
    if (cents === 701) await broker.kill();
    const paying = pay(payment, () => (cents % 2 ? chosen : survivor));
    if (cents === 301) {
      chosen = survivor;
      doomed.child.kill('SIGKILL');
    }
    if (cents === 701) await broker.restart();
    await paying;
    if (cents % 100 === 50) await pay(payment, () => survivor);
  }

  await hasSeen('payment-1000');
  expect(await sources()).toEqual([amounts.map((cents) => `payment-${cents}`)]);
  expect(await page.getByRole('listitem').allTextContents()).toEqual(
    amounts.toReversed().map((cents) => `€${(cents / 100).toFixed(2)} from Tea Rooms, for no. 1`),
  );
  await shows('€5,005.00 paid');
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/billing-live.png` });
}, 600_000);

test('after EventsLost inside the stream, the page subscribes anew and reloads its invoices', async () => {
  chosen = survivor;
  const invoiceId = await openPage();
  // A real subscriber would have to fall 10,000 events behind.
  const body = 'retry: 600000\nevent: error\ndata: {"code":"EventsLost"}\n\n';
  const answers = [
    (route) => route.fulfill({ contentType: 'text/event-stream', body }),
    async (route) => {
      await shows('Open');
      await pay({ id: 'skipped', invoiceId, cents: 100 }, () => survivor);
      await route.continue();
    },
  ];
  await page.route('**/live', (route) => answers.shift()(route));
  await page.reload();
  await shows('€1.00 paid');
  expect(await sources()).toEqual([[], []]);
  await page.unroute('**/live');
}, 300_000);

test('when its id is refused with EventsLost, the page reloads and follows again', async () => {
  expectConsoleError(/Failed to load resource: (net::|.* 410)/);
  chosen = survivor;
  const invoiceId = await openPage();

  // A bus in memory knows neither the page's last id, nor how to tell the page's server.
  const alone = await startService('');
  await pay({ id: 'missed', invoiceId, cents: 100 }, () => alone);
  const refused = page.waitForResponse((response) => response.status() === 410, PATIENT);
  chosen = alone;
  survivor.child.kill('SIGTERM');
  await refused;
  await shows('€1.00 paid');

  await pay({ id: 'seen', invoiceId, cents: 200 }, () => alone);
  await shows('€3.00 paid');
  expect(await sources()).toEqual([[], ['seen']]);
  expect((await survivor.done).code).toBe(0);
}, 300_000);
