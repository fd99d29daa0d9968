/** The types that methods share. The manual shows each by its title, and defines it once. */
import * as v from 'valibot';

export const Cents = v.pipe(
  v.number(),
  v.safeInteger(),
  v.title('Cents'),
  v.description('An amount in the smallest unit of its currency.'),
);

export const Currency = v.pipe(
  v.picklist(['EUR', 'GBP', 'USD']),
  v.title('Currency'),
  v.description('An ISO 4217 code.'),
);

export const Money = v.pipe(
  v.object({ cents: Cents, currency: Currency }),
  v.title('Money'),
  v.description('An amount in a currency.'),
);
export type Money = v.InferOutput<typeof Money>;

export const Day = v.pipe(
  v.string(),
  v.isoDate(),
  v.title('Day'),
  v.description('A calendar day.'),
);

export const Period = v.pipe(
  v.object({ from: v.optional(Day), to: v.optional(Day) }),
  v.title('Period'),
  v.description('A run of days, with both ends included. A missing end is open.'),
);
export type Period = v.InferOutput<typeof Period>;

export const Code = v.pipe(
  v.string(),
  v.regex(/^\d{4}$/),
  v.title('Code'),
  v.description('The four digits that name an account.'),
);

export const Kind = v.pipe(
  v.enum({ Asset: 'A', Liability: 'L', Equity: 'Q', Income: 'I', Expense: 'X' } as const),
  v.title('Kind'),
  v.description('What an account counts.'),
);

export const Name = v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(60));

export const Account = v.pipe(
  v.object({
    code: Code,
    name: v.string(),
    kind: Kind,
    parent: v.optional(v.pipe(Code, v.description('The account whose balance includes this one.'))),
    isOpen: v.boolean(),
  }),
  v.title('Account'),
  v.description('One account of the chart.'),
);
export type Account = v.InferOutput<typeof Account>;

export interface Branch {
  account: Account;
  balance: number;
  children: Branch[];
}

export const Branch: v.GenericSchema<Branch> = v.pipe(
  v.object({ account: Account, balance: Cents, children: v.array(v.lazy(() => Branch)) }),
  v.title('Branch'),
  v.description('An account with those below it.'),
);

export const Line = v.pipe(
  v.object({
    account: Code,
    cents: v.pipe(Cents, v.description('A debit is positive, and a credit is negative.')),
  }),
  v.title('Line'),
  v.description('What an entry does to one account.'),
);

export const Source = v.pipe(
  v.variant('type', [
    v.object({ type: v.literal('manual') }),
    v.object({ type: v.literal('invoice'), number: v.string(), due: Day }),
    v.object({ type: v.literal('bank'), reference: v.pipe(v.string(), v.maxLength(35)) }),
  ]),
  v.title('Source'),
  v.description('The document behind an entry.'),
);

export const Entry = v.pipe(
  v.object({
    id: v.pipe(v.number(), v.integer()),
    day: Day,
    memo: v.string(),
    source: Source,
    lines: v.array(Line),
    reversedBy: v.optional(v.pipe(v.number(), v.integer())),
  }),
  v.title('Entry'),
  v.description('One transaction. Its lines add up to zero.'),
);
export type Entry = v.InferOutput<typeof Entry>;

export type Filter =
  | { by: 'account'; account: string }
  | { by: 'period'; period: Period }
  | { by: 'memo'; contains: string }
  | { by: 'all' | 'any'; filters: Filter[] };

export const Filter: v.GenericSchema<Filter> = v.pipe(
  v.variant('by', [
    v.object({ by: v.literal('account'), account: Code }),
    v.object({ by: v.literal('period'), period: Period }),
    v.object({ by: v.literal('memo'), contains: v.string() }),
    v.object({ by: v.picklist(['all', 'any']), filters: v.array(v.lazy(() => Filter)) }),
  ]),
  v.title('Filter'),
  v.description('A test of an entry, or several joined.'),
);
