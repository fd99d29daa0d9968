import { createApi } from 'mcbain';
import accounts from './accounts.js';
import amounts from './amounts.js';
import journal from './journal.js';
import reports from './reports.js';

export type { Account, Entry, Filter, Money } from './types.js';

/** With `typeof`, the declarations refer to each topic, and so keep the JSDoc of its methods. */
type Topics = {
  Accounts: typeof accounts;
  Journal: typeof journal;
  Reports: typeof reports;
  Amounts: typeof amounts;
};

const ledger: ReturnType<typeof createApi<Topics>> = createApi({
  name: 'Ledger',
  version: '1.0.0',
  description: `
    Double-entry bookkeeping for a small firm.

    The book is kept **in memory**, in euros, and starts with a few sample entries. Every amount is a
    whole number of cents, so \`1250\` is €12.50. For the method behind it, see
    [double-entry bookkeeping](https://en.wikipedia.org/wiki/Double-entry_bookkeeping).
  `,
  topics: { Accounts: accounts, Journal: journal, Reports: reports, Amounts: amounts },
});

export default ledger;
