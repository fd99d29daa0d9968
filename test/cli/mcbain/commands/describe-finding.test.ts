import { createApi, provide, topic } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { mcbainInProcess as mcbain } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

const show = (line, options?) => mcbain(['describe', ...line.split(' ')], options);
const firstWords = ({ stdout }) => stdout.match(/^\S+/gm);

describe('a target', () => {
  test.each([
    ['journal.post', 'Ledger.Journal.post'],
    ['Ledger.journal.post', 'Ledger.Journal.post'],
    ['Ledger.Amounts.Rates', 'Ledger.Amounts.Rates'],
    ['Rates', 'Ledger.Amounts.Rates'],
    ['rates.list', 'Ledger.Amounts.Rates.list'],
    ['Money', 'Ledger.Money'],
    ['MyAPI.add', 'MyAPI.Math.add'],
    ['convert --api examples/ledger', 'Ledger.Amounts.Rates.convert'],
    ['Money --api examples/ledger', 'Ledger.Money'],
  ])('%s is %s', async (line, title) => {
    expect((await show(line)).stdout.split('\n')[0]).toBe(title);
  });

  test.each([
    ['Ledger.get', 100, 'get is ambiguous. Name one of these:\n  accounts.get\n  journal.get\n'],
    ['list', 100, '  Ledger.accounts.list\n  Ledger.amounts.rates.list\n'],
    ['Ledger.Mony', 104, 'no topic, method or type named Mony. Did you mean Money?'],
    ['journal.pots', 104, 'Did you mean post?'],
    ['ost', 104, 'No topic, method or type of MyAPI or Ledger is named ost'],
    ['--all', 100, 'Name an API (MyAPI, Ledger'],
    ['Money --format json', 100, 'Money is a type. With --format json, name'],
  ])('%s is refused', async (line, code, message) => {
    expect(await show(line)).toEqual({
      code,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('--search', () => {
  test('ranks names first, then summaries, and marks what is deprecated', async () => {
    expect(firstWords(await show('Ledger --search balance')).slice(0, 3)).toEqual([
      'reports.balance',
      'accounts.tree',
      'reports.trial',
    ]);
    expect(firstWords(await show('Ledger --search money'))[0]).toBe('Money');
    expect((await show('Ledger --search total')).stdout).toMatch(/^reports.total +\(deprecated\)/);
  });

  test.each([
    ['a choice inside a named type', 'gbp', 'amounts.split'],
    ['a field of a variant', 'reference', 'journal.get'],
    ['a rule', '500', 'journal.search'],
    ['an example', 'february', 'journal.post'],
  ])('finds %s', async (_, word, method) => {
    expect(firstWords(await show(`Ledger --search ${word}`))).toContain(method);
  });

  test.each(['--all', '--format markdown', '--format openapi'])(
    'with %s keeps the names that types have in the whole API',
    async (flags) => {
      const giving = (name, key) =>
        provide(name)
          .returns(v.pipe(v.object({ [key]: v.string() }), v.title('Item')))
          .callback(() => ({ [key]: '' }));
      const methods = [giving('first', 'colour'), giving('second', 'weight')];
      const api = createApi({ name: 'Shop', topics: { T: topic({ methods }) } });
      const cwd = folderWith({ 'api.json': toManifest(api) });
      const { stdout } = await show(`api.json --search weight ${flags}`, { cwd });
      expect(stdout).toContain('Item.t.second.result');
      expect(stdout).not.toContain('first');
    },
  );
});
