import { once } from 'node:events';
import { sql } from 'drizzle-orm';
import { callMethod, provide } from 'mcbain';
import { createEndpoint } from 'mcbain/endpoint';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DRAFT, SECRETS, sign, signUp } from '../support/billing.js';
import { afterFile } from '../support/clean-up.js';

// The example reads these two as it loads.
vi.stubEnv('LOG_LEVEL', 'silent').stubEnv('DATABASE_URL', '');
const { default: api } = await import('../../examples/billing/index.ts');
const { enqueue, runJobs } = await import('../../examples/billing/jobs.ts');
const { transaction } = await import('../../examples/billing/transaction.ts');

const app = await api.open({ env: SECRETS });
afterFile(app.close);
const { db, auth, boss } = app.context;

const newUser = () => signUp('http://127.0.0.1:3000', auth.handler);
const [owner, other] = [await newUser(), await newUser()];
const codeOf = async (result) => (await result).error?.code;

async function newOrg(by = owner) {
  const { id: orgId } = await app.call('orgs.create', { name: 'Leaves' }, { headers: by.headers });
  return {
    orgId,
    create: (draft = {}, { user = by, key = crypto.randomUUID() } = {}) =>
      app.safeCall(
        'invoices.create',
        { orgId, ...DRAFT, dueAt: new Date(DRAFT.dueAt), ...draft },
        { headers: { ...user.headers, 'idempotency-key': key } },
      ),
    list: (page = {}, { headers } = by) =>
      app.safeCall('invoices.list', { orgId, ...page }, { headers }),
    setRole: (userId, role, { headers } = by) =>
      app.safeCall('orgs.setRole', { orgId, userId, role }, { headers }),
  };
}

function pay(payment, signatureOf = sign) {
  const body = JSON.stringify(payment);
  return app.safeCall('payments.record', { body, signature: signatureOf(body) });
}

test('a role holds in one organisation, and allows only its own methods', async () => {
  const [org, elsewhere] = [await newOrg(), await newOrg(other)];
  await elsewhere.create();
  const refusals = (user) =>
    Promise.all(
      [org.list({}, user), org.create({}, { user }), org.setRole(other.id, 'clerk', user)].map(
        codeOf,
      ),
    );

  expect(await refusals({ headers: {} })).toEqual(Array(3).fill('Unauthorized'));
  expect(await refusals(other)).toEqual(Array(3).fill('Forbidden'));
  await org.setRole(other.id, 'viewer');
  expect(await refusals(other)).toEqual([undefined, 'Forbidden', 'Forbidden']);
  await org.setRole(other.id, 'clerk');
  expect(await refusals(other)).toEqual([undefined, undefined, 'Forbidden']);

  expect((await org.list()).value.invoices).toMatchObject([{ orgId: org.orgId, number: 1 }]);
  expect(await codeOf(org.setRole(owner.id, 'viewer'))).toBe('OwnRole');
  expect(await codeOf(org.setRole('nobody', 'viewer'))).toBe('NoSuchUser');
});

test('a key makes one invoice', async () => {
  const org = await newOrg();
  const { value } = await org.create({}, { key: 'one' });
  expect((await org.create({}, { key: 'one' })).value).toEqual(value);
  expect(await codeOf(org.create({ cents: 1 }, { key: 'one' }))).toBe('IdempotencyKeyReused');
  expect((await org.list()).value.invoices).toEqual([value]);
});

test('what PostgreSQL cannot store is a bad request', async () => {
  const org = await newOrg();
  for (const draft of [
    { customer: 'a\0' },
    { cents: 2 ** 31 },
    { dueAt: new Date(8e15) },
    { orgId: '1' },
  ])
    expect(await codeOf(org.create(draft))).toBe('BadRequest');
});

test('a new invoice shifts no page', async () => {
  const org = await newOrg();
  await Promise.all(Array.from({ length: 4 }, () => org.create()));
  const first = (await org.list({ limit: 2 })).value;
  await org.create();
  const last = (await org.list({ limit: 2, cursor: first.nextCursor })).value;
  expect([...first.invoices, ...last.invoices].map(({ number }) => number)).toEqual([4, 3, 2, 1]);
  expect(last.nextCursor).toBe(null);
});

test('a user may try to make 100 invoices a minute', async () => {
  const org = await newOrg(await newUser());
  for (let count = 0; count < 100; count++)
    expect(await codeOf(org.create({ cents: 0 }))).toBe('BadRequest');
  expect(await codeOf(org.create())).toBe('TooManyRequests');
  expect(await codeOf((await newOrg()).create())).toBe(undefined);
});

test('a payment counts once, and only if it is signed', async () => {
  const org = await newOrg();
  const payment = { id: 'first', invoiceId: (await org.create()).value.id, cents: 500 };
  const paid = async () => (await org.list()).value.invoices[0].paidCents;

  for (const signatureOf of [(body) => sign(body, 'guess'), () => 'short', () => 'é'.repeat(64)])
    expect(await codeOf(pay(payment, signatureOf))).toBe('BadSignature');
  expect(await codeOf(pay({ ...payment, cents: -1 }))).toBe('BadPayment');
  expect(await codeOf(pay({ ...payment, invoiceId: org.orgId }))).toBe('NoSuchInvoice');
  expect(await paid()).toBe(0);

  await Promise.all([pay(payment), pay(payment), pay({ ...payment, id: 'second', cents: 1 })]);
  expect(await paid()).toBe(501);
});

describe('watching payments', () => {
  const watch = ({ orgId }, { headers }) => app.safeCall('payments.watch', { orgId }, { headers });
  const paymentTo = async (org) => ({
    id: crypto.randomUUID(),
    invoiceId: (await org.create()).value.id,
    cents: 500,
  });

  test("is for members, who see only their organisation's", async () => {
    const [org, elsewhere] = [await newOrg(), await newOrg(other)];
    expect(await codeOf(watch(org, { headers: {} }))).toBe('Unauthorized');
    expect(await codeOf(watch(org, other))).toBe('Forbidden');
    await org.setRole(other.id, 'viewer');
    const { value: payments } = await watch(org, other);

    await pay(await paymentTo(elsewhere));
    const payment = await paymentTo(org);
    await pay(payment);
    const [invoice] = (await org.list()).value.invoices;
    expect((await payments.next()).value).toEqual({ id: payment.id, cents: 500, invoice });
    await payments.return();
  });

  test('shows none whose commit failed, and one whose retry follows a failure to publish', async () => {
    const org = await newOrg();
    const { value: payments } = await watch(org, owner);
    const [refused, retried] = [await paymentTo(org), await paymentTo(org)];

    // A deferred constraint fails only at the commit.
    await db.execute(
      'alter table payments add constraint late foreign key (id) references "user" initially deferred not valid',
    );
    await expect(pay(refused)).rejects.toThrow(/commit|late/);
    await db.execute('alter table payments drop constraint late');

    vi.spyOn(app.context.bus, 'publish').mockRejectedValueOnce(new Error('No broker'));
    await expect(pay(retried)).rejects.toThrow('No broker');
    await pay(retried);
    expect((await payments.next()).value).toMatchObject({
      id: retried.id,
      invoice: { paidCents: 500 },
    });
    await payments.return();
  });
});

test('a job reminds of an invoice that is due and unpaid, once', async () => {
  const org = await newOrg();
  const due = { dueAt: new Date('2020') };
  await org.create();
  await pay({ id: 'whole', invoiceId: (await org.create(due)).value.id, cents: DRAFT.cents });
  const invoiceId = (await org.create(due)).value.id;

  const info = vi.fn();
  const jobs = createEndpoint(app, {
    transport: 'queue',
    internal: true,
    log: { ...console, info },
  });
  onTestFinished(await runJobs(boss, jobs));
  await expect.poll(() => db.$count(sql`pgboss.job where state = 'completed'`)).toBe(2);
  const request = { method: 'invoices.remind', params: { invoiceId } };
  expect((await jobs.invoke(request)).kind).toBe('value');

  expect(info.mock.calls).toEqual([[{ invoiceId, customer: DRAFT.customer }, 'reminder']]);
  const { invoices } = (await org.list()).value;
  expect(invoices.map(({ remindedAt }) => remindedAt)).toEqual([expect.any(Date), null, null]);
});

describe('a transaction keeps its rows and its job', () => {
  test.each([
    ['if the call succeeds', () => 'done', undefined],
    ['unless the method fails', () => Promise.reject(new Error('Broken')), 'Error'],
    ['unless the result is refused', () => 5, 'BadResult'],
    ['unless the call times out', ({ signal }) => once(signal, 'abort').then(() => ''), 'Timeout'],
  ])('%s', async (name, outcomeOf, failure) => {
    const stopped = Promise.withResolvers();
    const change = provide('change')
      .timeout(failure === 'Timeout' ? 500 : 60_000)
      .guard(transaction)
      .returns('string')
      .callback(async (_, call) => {
        try {
          return await outcomeOf(call);
        } finally {
          // After a timeout these come late, and must still be inside the transaction.
          await call.context.db.execute(sql`insert into orgs (name) values (${name})`);
          await enqueue(call, { method: name, params: {}, at: new Date(DRAFT.dueAt) });
          stopped.resolve();
        }
      });

    const error = await callMethod(change, {}, { context: { db, boss } }).then(
      () => undefined,
      ({ code, name }) => code ?? name,
    );
    await stopped.promise;
    expect(error).toBe(failure);
    expect([
      await db.$count(sql`orgs where name = ${name}`),
      await db.$count(sql`pgboss.job where data->>'method' = ${name}`),
    ]).toEqual(failure ? [0, 0] : [1, 1]);
  });
});

test('a lasting database needs lasting secrets', async () => {
  await expect(api.open({ env: { DATABASE_URL: 'unused' } })).rejects.toThrow('set AUTH_SECRET');
});
