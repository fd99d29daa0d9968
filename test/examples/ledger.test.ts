import { runExamples } from 'mcbain/describe';
import { expect, test } from 'vitest';
import api from '../../examples/ledger/index.js';

const codeOf = (name, params) => api.safeCall(name, params).error?.code;
const lines = (debit, credit, cents) => [
  { account: debit, cents },
  { account: credit, cents: -cents },
];

test('the examples pass, with those that write', async () => {
  const outcomes = await runExamples(api, { all: true });
  expect(outcomes.map(({ status }) => status)).toEqual(Array(8).fill('passed'));
});

test('an account is opened, posted to, reversed and closed', async () => {
  const code = '6200';
  const account = { code, name: 'Tea', kind: 'X' } as const;
  api.call('accounts.open', account);
  expect(codeOf('accounts.open', account)).toBe('CodeTaken');
  api.call('accounts.rename', { code, name: ' Coffee ' });
  expect(api.call('accounts.get', { code }).name).toBe('Coffee');
  expect(api.call('accounts.list', { kind: 'X' }).at(-1).code).toBe(code);

  const draft = { day: '2026-03-01', memo: 'Beans', lines: lines(code, '1100', 900) };
  expect(codeOf('journal.post', { ...draft, lines: [draft.lines[0], draft.lines[0]] })).toBe(
    'Unbalanced',
  );
  const { id } = api.call('journal.post', draft);
  expect(api.call('reports.total', { account: code })).toBe(900);
  expect(codeOf('accounts.close', { code })).toBe('NotEmpty');

  const opposite = api.call('journal.reverse', { id, day: '2026-03-02' });
  expect(api.call('journal.get', { id }).reversedBy).toBe(opposite.id);
  expect(codeOf('journal.reverse', { id, day: '2026-03-03' })).toBe('AlreadyReversed');
  expect(api.call('reports.statement', { account: code }).map(({ running }) => running)).toEqual([
    900, 0,
  ]);
  const filters = [
    { by: 'account', account: code },
    { by: 'memo', contains: 'BEANS' },
  ] as const;
  expect(
    api.call('journal.search', { filter: { by: 'all', filters: [...filters] } }),
  ).toMatchObject([{ id }]);
  const read = [];
  for await (const entry of api.call('journal.read', { period: { from: '2026-03-01' } }))
    read.push(entry.id);
  expect(read).toEqual([id, opposite.id]);

  api.call('accounts.close', { code });
  expect(codeOf('journal.post', draft)).toBe('AccountClosed');
});

test('the reports agree with the chart', () => {
  expect(api.call('reports.trial', { period: { to: '2026-01-10' } })).toEqual(
    lines('1100', '3000', 500_000),
  );
  const [{ balance, children }] = api.call('accounts.tree');
  expect(balance).toBe(children[0].balance + children[1].balance);
  expect(balance).toBe(api.call('reports.balance', { account: '1000' }));
});

test('amounts are converted at the rate that was set, and split without loss', () => {
  api.call('amounts.rates.set', { currency: 'USD', rate: 2 });
  expect(api.call('amounts.rates.list')).toEqual({ EUR: 1, GBP: 0.8, USD: 2 });
  const money = api.call('amounts.rates.convert', {
    money: { cents: 50, currency: 'EUR' },
    to: 'USD',
  });
  expect(api.call('amounts.format', { money })).toBe('$1.00');
  expect(api.call('amounts.split', { money, weights: [1, 2] }).map(({ cents }) => cents)).toEqual([
    33, 67,
  ]);
});
