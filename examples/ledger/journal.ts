import { provide, topic } from 'mcbain';
import * as v from 'valibot';
import { withAccounts } from './accounts.js';
import { accounts, append, entries, isIn, sum } from './book.js';
import { Cents, Code, Day, Entry, Filter, Line, Period, Source } from './types.js';

const withEntry = provide
  .base()
  .param('id', { integer: true, required: true, min_value: 1 }, { position: 0 })
  .throws('NoSuchEntry', { status: 404, description: 'No entry has this id.' });

const post = withAccounts
  .provide()
  .description(`
    Records a transaction.

    An entry is *never* changed or removed once it is posted. To correct one:

    1. Undo it with \`journal.reverse\`.
    2. Post the right entry.

    | kind of account           | a debit   | a credit  |
    | ------------------------- | --------- | --------- |
    | asset, expense            | raises it | lowers it |
    | liability, equity, income | lowers it | raises it |
  `)
  .param('day', Day)
  .param('memo', v.pipe(v.string(), v.maxLength(200)), { description: 'What it was for.' })
  .param('lines', v.pipe(v.array(Line), v.minLength(2)))
  .param('source', v.optional(Source, { type: 'manual' }))
  .returns(Entry)
  .throws('Unbalanced', { status: 422, description: 'The lines add up to this.', data: Cents })
  .throws('AccountClosed', { status: 409, description: 'This account is closed.', data: Code })
  .example({
    summary: 'Pays the rent from the bank.',
    params: {
      day: '2026-02-01',
      memo: 'February rent',
      lines: [
        { account: '6000', cents: 80_000 },
        { account: '1100', cents: -80_000 },
      ],
    },
  })
  .callback((draft, { fail }) => {
    for (const { account: code } of draft.lines) {
      const account = accounts.get(code) ?? fail('NoSuchAccount', code);
      if (!account.isOpen) fail('AccountClosed', code);
    }
    if (sum(draft.lines) !== 0) fail('Unbalanced', sum(draft.lines));
    return append(draft);
  });

function passes(entry: Entry, filter: Filter): boolean {
  switch (filter.by) {
    case 'account':
      return entry.lines.some(({ account }) => account === filter.account);
    case 'period':
      return isIn(entry.day, filter.period);
    case 'memo':
      return entry.memo.toLowerCase().includes(filter.contains.toLowerCase());
    case 'all':
      return filter.filters.every((inner) => passes(entry, inner));
    case 'any':
      return filter.filters.some((inner) => passes(entry, inner));
  }
}

export default topic({
  description: 'The entries, in the order of posting.',
  methods: {
    /** Records a transaction. */
    post,

    /** Finds an entry by its id. */
    get: withEntry
      .provide()
      .description('Finds an entry by its id.')
      .readonly()
      .returns(Entry)
      .callback(({ id }, { fail }) => entries[id - 1] ?? fail('NoSuchEntry')),

    /** Cancels an entry, by posting its opposite. */
    reverse: withEntry
      .provide()
      .description('Cancels an entry, by posting its opposite.')
      .param('day', Day)
      .returns(Entry)
      .throws('AlreadyReversed', { status: 409, description: 'An entry is reversed only once.' })
      .callback(({ id, day }, { call, fail }) => {
        const entry = entries[id - 1] ?? fail('NoSuchEntry');
        if (entry.reversedBy) fail('AlreadyReversed');
        const lines = entry.lines.map(({ account, cents }) => ({ account, cents: -cents }));
        const opposite = call(post, { day, memo: `Reverses entry ${id}`, lines });
        entry.reversedBy = opposite.id;
        return opposite;
      }),

    /** Finds the entries that pass a filter, oldest first. */
    search: provide()
      .description('Finds the entries that pass a filter, oldest first.')
      .readonly()
      .param('filter', Filter)
      .param('limit', { integer: true, value_between: [1, 500], default: 50 })
      .returns(v.array(Entry))
      .example({ params: { filter: { by: 'memo', contains: 'refund' } }, result: [] })
      .callback(({ filter, limit }) =>
        entries.filter((entry) => passes(entry, filter)).slice(0, limit),
      ),

    /** Streams the entries of a period, in the order of posting. */
    read: provide()
      .description('Streams the entries of a period, in the order of posting.')
      .readonly()
      .param('period', v.optional(Period))
      .returns(Entry)
      .callback(async function* ({ period = {} }) {
        yield* entries.filter(({ day }) => isIn(day, period));
      }),
  },
});
