import { provide, topic } from 'mcbain';
import * as v from 'valibot';
import { accounts, balanceOf, childrenOf } from './book.js';
import { Account, Branch, Cents, Code, Kind, Name } from './types.js';

/** A method that looks accounts up by their codes. */
export const withAccounts = provide
  .base()
  .throws('NoSuchAccount', { status: 404, description: 'No account has this code.', data: Code });

function branchOf(account: Account): Branch {
  const children = childrenOf(account.code).map(branchOf);
  return { account, balance: balanceOf(account.code), children };
}

export default topic({
  description: 'The chart of accounts.',
  methods: {
    /** Adds an account to the chart. */
    open: withAccounts
      .provide()
      .description('Adds an account to the chart.')
      .param('code', Code)
      .param('name', Name)
      .param('kind', Kind)
      .param('parent', v.optional(Code), { description: 'The account to put it under.' })
      .returns(Account)
      .throws('CodeTaken', {
        status: 409,
        description: 'This account has the code.',
        data: Account,
      })
      .example({ params: { code: '6100', name: 'Travel', kind: 'X' } })
      .callback((params, { fail }) => {
        const taken = accounts.get(params.code);
        if (taken) fail('CodeTaken', taken);
        if (params.parent && !accounts.has(params.parent)) fail('NoSuchAccount', params.parent);
        const account = { ...params, isOpen: true };
        accounts.set(account.code, account);
        return account;
      }),

    /** Finds an account by its code. */
    get: withAccounts
      .provide()
      .description('Finds an account by its code.')
      .readonly()
      .param('code', Code, { position: 0 })
      .returns(Account)
      .example({
        params: { code: '1100' },
        result: { code: '1100', name: 'Bank', kind: 'A', parent: '1000', isOpen: true },
      })
      .callback(({ code }, { fail }) => accounts.get(code) ?? fail('NoSuchAccount', code)),

    /** Lists the accounts, in the order of their codes. */
    list: provide()
      .description('Lists the accounts, in the order of their codes.')
      .readonly()
      .param('kind', v.optional(Kind), { description: 'Keeps only the accounts of this kind.' })
      .returns(v.array(Account))
      .callback(({ kind }) =>
        [...accounts.values()]
          .filter((account) => !kind || account.kind === kind)
          .sort((left, right) => left.code.localeCompare(right.code)),
      ),

    /** Gives the chart as a tree, with the balance of each account. */
    tree: provide()
      .description('Gives the chart as a tree, with the balance of each account.')
      .readonly()
      .returns(v.array(Branch))
      .callback(() => childrenOf(undefined).map(branchOf)),

    /** Changes the name of an account. Its code stays. */
    rename: withAccounts
      .provide()
      .description('Changes the name of an account. Its code stays.')
      .param('code', Code, { position: 0 })
      .param('name', Name, { position: 1 })
      .returns(Account)
      .callback(({ code, name }, { fail }) =>
        Object.assign(accounts.get(code) ?? fail('NoSuchAccount', code), { name }),
      ),

    /** Closes an account to new entries. It stays in every report. */
    close: withAccounts
      .provide()
      .description('Closes an account to new entries. It stays in every report.')
      .param('code', Code, { position: 0 })
      .throws('NotEmpty', { status: 409, description: 'This balance is left in it.', data: Cents })
      .callback(({ code }, { fail }) => {
        const account = accounts.get(code) ?? fail('NoSuchAccount', code);
        if (balanceOf(code) !== 0) fail('NotEmpty', balanceOf(code));
        account.isOpen = false;
      }),
  },
});
