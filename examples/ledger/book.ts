/** The book itself, and the sums that several topics need. */
import type { Account, Entry, Period } from './types.js';

const chart: Omit<Account, 'isOpen'>[] = [
  { code: '1000', name: 'Current assets', kind: 'A' },
  { code: '1100', name: 'Bank', kind: 'A', parent: '1000' },
  { code: '1200', name: 'Receivables', kind: 'A', parent: '1000' },
  { code: '3000', name: 'Capital', kind: 'Q' },
  { code: '4000', name: 'Sales', kind: 'I' },
  { code: '6000', name: 'Rent', kind: 'X' },
];

export const accounts = new Map<string, Account>(
  chart.map((account) => [account.code, { ...account, isOpen: true }]),
);

/** An entry's id is its place in this list, counted from 1. */
export const entries: Entry[] = [];

export function append(draft: Omit<Entry, 'id'>): Entry {
  const entry = { id: entries.length + 1, ...draft };
  entries.push(entry);
  return entry;
}

append({
  day: '2026-01-02',
  memo: 'Opening capital',
  source: { type: 'bank', reference: 'TR-0001' },
  lines: [
    { account: '1100', cents: 500_000 },
    { account: '3000', cents: -500_000 },
  ],
});
append({
  day: '2026-01-15',
  memo: 'January workshop',
  source: { type: 'invoice', number: '2026-001', due: '2026-02-14' },
  lines: [
    { account: '1200', cents: 120_000 },
    { account: '4000', cents: -120_000 },
  ],
});

export const isIn = (day: string, { from = day, to = day }: Period): boolean =>
  from <= day && day <= to;

export const sum = (parts: readonly { cents: number }[]): number =>
  parts.reduce((total, { cents }) => total + cents, 0);

export const childrenOf = (code: string | undefined): Account[] =>
  [...accounts.values()].filter(({ parent }) => parent === code);

/** The sum of an account's own lines. */
export function ownBalance(code: string, period: Period = {}): number {
  const lines = entries.filter(({ day }) => isIn(day, period)).flatMap((entry) => entry.lines);
  return sum(lines.filter(({ account }) => account === code));
}

/** The balance of an account, with those of the accounts below it. */
export function balanceOf(code: string, period?: Period): number {
  const below = childrenOf(code).map((child) => ({ cents: balanceOf(child.code, period) }));
  return ownBalance(code, period) + sum(below);
}
