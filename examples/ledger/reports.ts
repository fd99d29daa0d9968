import { provide, topic } from 'mcbain';
import * as v from 'valibot';
import { withAccounts } from './accounts.js';
import { accounts, balanceOf, entries, isIn, ownBalance, sum } from './book.js';
import { Cents, Code, Day, Line, Period } from './types.js';

const ofAccount = withAccounts.readonly().param('account', Code, { position: 0 });

export default topic({
  description: 'Sums over the journal.',
  methods: {
    /** Adds up an account, and those below it. */
    balance: ofAccount
      .provide()
      .description('Adds up an account, and those below it.')
      .param('period', v.optional(Period))
      .returns(Cents)
      .example({ params: { account: '1000', period: { to: '2026-01-31' } }, result: 620_000 })
      .callback(({ account, period }, { fail }) =>
        accounts.has(account) ? balanceOf(account, period) : fail('NoSuchAccount', account),
      ),

    /** @deprecated Use reports.balance. */
    total: ofAccount
      .provide()
      .description('Adds up an account over all time.')
      .deprecated('Use reports.balance.')
      .returns(Cents)
      .callback(({ account }, { fail }) =>
        accounts.has(account) ? balanceOf(account) : fail('NoSuchAccount', account),
      ),

    /** Lists the movements of one account, each with the period's running total. */
    statement: ofAccount
      .provide()
      .description("Lists the movements of one account, each with the period's running total.")
      .param('period', v.optional(Period))
      .returns(v.array(v.object({ day: Day, memo: v.string(), cents: Cents, running: Cents })))
      .callback(({ account, period = {} }, { fail }) => {
        if (!accounts.has(account)) fail('NoSuchAccount', account);
        let running = 0;
        return entries.flatMap(({ day, memo, lines }) => {
          const own = lines.filter((line) => line.account === account);
          if (own.length === 0 || !isIn(day, period)) return [];
          running += sum(own);
          return { day, memo, cents: sum(own), running };
        });
      }),

    /** Gives the trial balance: one line for each account that is not at zero. */
    trial: provide()
      .description('Gives the trial balance: one line for each account that is not at zero.')
      .readonly()
      .param('period', v.optional(Period))
      .returns(v.array(Line))
      .callback(({ period }) =>
        [...accounts.keys()]
          .map((account) => ({ account, cents: ownBalance(account, period) }))
          .filter(({ cents }) => cents !== 0),
      ),
  },
});
