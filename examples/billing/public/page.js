import { follow } from './follow.js';

const $ = (selector) => document.querySelector(selector);
const money = new Intl.NumberFormat(undefined, { style: 'currency', currency: 'EUR' });
const day = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });

let orgs = [];
let nextCursor = null;
let stopFollowing;
/** The highest total that an event gave for each invoice. A list or an event that comes later may be older. */
const paidTotals = new Map();
const shownPayments = new Set();
// The key changes only with what is typed, so trying again after a lost answer makes no second invoice.
let idempotencyKey = crypto.randomUUID();

/** A GET, or a POST if there is a body. The browser adds the session's cookie. */
async function request(path, body, headers) {
  const post = {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  };
  const response = await fetch(path, body && post);
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  const issues = answer.issues?.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new Error(issues?.join('\n') ?? answer.detail ?? answer.message ?? response.statusText);
}

function showError(error) {
  $('#error').textContent = error.message;
}

function on(selector, type, action) {
  $(selector).addEventListener(type, async (event) => {
    event.preventDefault();
    $('#error').textContent = '';
    // A disabled button turns a double click into one.
    event.submitter?.toggleAttribute('disabled', true);
    await action(event).catch(showError);
    event.submitter?.toggleAttribute('disabled', false);
  });
}

const fieldsOf = (form) => Object.fromEntries(new FormData(form));
const orgPath = () => `/api/orgs/${$('#org').value}`;
const invoicesPath = () => `${orgPath()}/invoices`;

const paidOf = ({ id, paidCents }) => Math.max(paidCents, paidTotals.get(id) ?? 0);

function statusOf(invoice) {
  const paidCents = paidOf(invoice);
  if (paidCents >= invoice.cents) return 'Paid';
  if (paidCents > 0) return `${money.format(paidCents / 100)} paid`;
  return invoice.remindedAt ? 'Reminded' : 'Open';
}

function rowOf(invoice) {
  const { number, customer, dueAt, cents } = invoice;
  const row = document.createElement('tr');
  row.id = invoice.id;
  const due = day.format(new Date(dueAt));
  for (const text of [number, customer, due, money.format(cents / 100), statusOf(invoice)])
    row.insertCell().textContent = text;
  return row;
}

/** Shows the first page, or with a cursor adds the next one. */
async function showInvoices(cursor) {
  const path = invoicesPath();
  const page = await request(cursor ? `${path}?cursor=${cursor}` : path);
  const isStale = path !== invoicesPath() || (cursor && cursor !== nextCursor);
  if (isStale) return;
  if (!cursor) $('tbody').replaceChildren();
  $('tbody').append(...page.invoices.map(rowOf));
  nextCursor = page.nextCursor;
  $('#more').hidden = !nextCursor;
}

function showPayment({ id, cents, invoice }) {
  paidTotals.set(invoice.id, paidOf(invoice));
  document.getElementById(invoice.id)?.replaceWith(rowOf(invoice));
  // The provider may deliver a payment again after the bus has forgotten it.
  if (shownPayments.has(id)) return;
  shownPayments.add(id);
  const item = document.createElement('li');
  item.textContent = `${money.format(cents / 100)} from ${invoice.customer}, for no. ${invoice.number}`;
  $('#payments').prepend(item);
}

async function showOrg() {
  const org = orgs.find(({ id }) => id === $('#org').value);
  $('#invoices').hidden = !org;
  $('#new-invoice').hidden = org?.role === 'viewer';
  stopFollowing?.();
  shownPayments.clear();
  for (const list of ['tbody', '#payments']) $(list).replaceChildren();
  $('#more').hidden = true;
  if (!org) return;
  stopFollowing = follow(`${orgPath()}/payments/live`, {
    load: () => showInvoices().catch(showError),
    onItem: showPayment,
    onStatus(isLive) {
      $('#connection').textContent = isLive ? 'Live' : 'Not connected. Trying again…';
    },
  });
}

async function showOrgs(chosenId) {
  orgs = await request('/api/orgs');
  $('#org').replaceChildren(...orgs.map(({ id, name }) => new Option(name, id, id === chosenId)));
  await showOrg();
}

async function showSession() {
  const session = await request('/auth/get-session');
  $('#sign-in').hidden = Boolean(session);
  $('main').hidden = $('#sign-out').hidden = !session;
  if (session) await showOrgs();
}

on('#sign-in', 'submit', async ({ target, submitter }) => {
  await request(`/auth/${submitter.value}/email`, { name: '', ...fieldsOf(target) });
  target.reset();
  await showSession();
});

on('#sign-out', 'click', async () => {
  await request('/auth/sign-out', {});
  location.reload();
});

on('#new-org', 'submit', async ({ target }) => {
  const { id } = await request('/api/orgs', fieldsOf(target));
  target.reset();
  await showOrgs(id);
});

on('#new-invoice', 'submit', async ({ target }) => {
  const { customer, amount, due } = fieldsOf(target);
  const draft = { customer, cents: Math.round(amount * 100), dueAt: new Date(due) };
  await request(invoicesPath(), draft, { 'idempotency-key': idempotencyKey });
  target.reset();
  await showInvoices();
});

on('main', 'input', async () => {
  idempotencyKey = crypto.randomUUID();
});
on('#org', 'change', showOrg);
on('#more', 'click', () => showInvoices(nextCursor));
showSession().catch(showError);
