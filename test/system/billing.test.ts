import { createClient } from 'mcbain/client';
import { expect, test } from 'vitest';
import { DRAFT, deliver, SECRETS, signUp } from '../support/billing.js';
import { postgres } from '../support/databases.js';
import { serverProcess } from '../support/servers.js';

const database = await postgres();
const pool = database.pool();
const rowsOf = async (query, ...values) => (await pool.query(query, values)).rows;

const env = { ...SECRETS, DATABASE_URL: database.url, PORT: '0' };
const startService = () => serverProcess(['examples/billing/main.ts'], { env });
// Both find an empty database.
const [doomed, survivor] = await Promise.all([startService(), startService()]);

async function newOwner({ url } = survivor) {
  const { headers } = await signUp(url);
  const client = createClient(`${survivor.url}/api`, { headers });
  const { id: orgId } = await client.call('orgs.create', { name: 'Leaves' });
  const create = (key, draft = {}, options = {}) =>
    client.call(
      'invoices.create',
      { orgId, ...DRAFT, ...draft },
      { ...options, headers: { 'idempotency-key': key, ...options.headers } },
    );
  return { headers, orgId, create, list: () => client.call('invoices.list', { orgId }) };
}

test('a payment that reaches both processes at once counts once', async () => {
  const owner = await newOwner(doomed);
  const payment = { id: 'é', invoiceId: (await owner.create('paid')).id, cents: 500 };
  expect((await deliver(survivor.url, payment, 'guess')).status).toBe(403);
  const servers = [doomed, survivor, doomed, survivor];
  const replies = await Promise.all(servers.map(({ url }) => deliver(url, payment)));
  expect(replies.map(({ status }) => status)).toEqual([204, 204, 204, 204]);
  expect((await owner.list()).invoices).toMatchObject([{ paidCents: 500 }]);
});

test('a process is killed under load, and no invoice is lost or made twice', async () => {
  const owners = await Promise.all([newOwner(), newOwner(), newOwner(), newOwner()]);
  const answered = [];
  let [turn, cutOff] = [0, 0];

  /** Takes turns between the processes, as a balancer would, until one is dead. */
  function balance(url, init) {
    const server = turn++ % 2 && !doomed.child.killed ? doomed : survivor;
    return fetch(String(url).replace(survivor.url, server.url), init).catch((error) => {
      cutOff++;
      throw error;
    });
  }
  async function makeInvoices({ headers, orgId }) {
    const client = createClient(`${survivor.url}/api`, { headers, fetch: balance, retry: 20 });
    for (let count = 0; count < 10; count++) {
      const key = crypto.randomUUID();
      const draft = { orgId, ...DRAFT, customer: key };
      const { id } = await client.call('invoices.create', draft, {
        headers: { 'idempotency-key': key },
      });
      if (answered.push({ id, customer: key }) === 60) doomed.child.kill('SIGKILL');
    }
  }
  await Promise.all([...owners, ...owners, ...owners, ...owners].map(makeInvoices));

  expect(cutOff).toBeGreaterThan(0);
  const orgIds = owners.map(({ orgId }) => orgId);
  const ours = 'from invoices where org_id = any($1)';
  expect(await rowsOf(`select id, customer ${ours} order by id`, orgIds)).toEqual(
    answered.toSorted((one, other) => (one.id < other.id ? -1 : 1)),
  );
  expect(await rowsOf(`select count(*)::int, max(number) ${ours} group by org_id`, orgIds)).toEqual(
    Array(4).fill({ count: 40, max: 40 }),
  );
  expect(
    await rowsOf(`select (data #>> '{params,invoiceId}')::uuid as id from pgboss.job order by 1`),
  ).toEqual(await rowsOf('select id from invoices order by id'));
}, 120_000);

test('a retry finds an invoice whose outcome was never stored', async () => {
  const owner = await newOwner();
  const invoice = await owner.create('lost');
  const replayed = [];
  const onResponse = ({ headers }) => replayed.push(headers.has('idempotent-replayed'));
  // A death just after the commit leaves this state, once the lease has ended.
  const forget = () => rowsOf('delete from mcbain_idempotency');

  expect(await owner.create('lost', {}, { onResponse })).toEqual(invoice);
  await forget();
  expect(await owner.create('lost', {}, { onResponse })).toEqual(invoice);
  expect(replayed).toEqual([true, false]);
  await forget();
  await expect(owner.create('lost', { cents: 1 })).rejects.toMatchObject({ status: 422 });
  expect((await owner.list()).invoices).toEqual([invoice]);
});

test('a reminder is logged under the id of the request that queued it, and no caller can run one', async () => {
  const owner = await newOwner();
  const headers = { 'x-request-id': 'overdue' };
  const { id } = await owner.create('due', { dueAt: '2020-01-01T00:00:00Z' }, { headers });
  const logged = () =>
    survivor.output.stderr
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter((line) => line.id === 'overdue');
  await expect.poll(logged).toMatchObject([
    { msg: 'call', transport: 'http', method: 'invoices.create' },
    { msg: 'reminder', invoiceId: id },
    { msg: 'call', transport: 'queue', method: 'invoices.remind', status: 204 },
  ]);
  expect((await fetch(`${survivor.url}/api/invoices/remind`, { method: 'POST' })).status).toBe(404);
});

test('the service outlives a restart of PostgreSQL, and ends well on SIGTERM', async () => {
  const owner = await newOwner();
  const health = async () => (await fetch(`${survivor.url}/health.json`)).status;
  await database.stop();
  expect(await health()).toBe(503);
  await database.restart();
  expect(await health()).toBe(200);
  expect(await owner.create('after')).toMatchObject({ number: 1 });

  survivor.child.kill('SIGTERM');
  expect((await survivor.done).code).toBe(0);
});
