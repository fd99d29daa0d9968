import * as v from 'valibot';

export const Id = v.pipe(v.string(), v.uuid(), v.toLowerCase());

/** A positive number that fits an `integer` column. */
export const Count = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(2 ** 31 - 1));

/** One line of text. PostgreSQL cannot store a NUL. */
export const Line = v.pipe(
  v.string(),
  v.trim(),
  v.nonEmpty(),
  v.maxLength(200),
  v.regex(/^\P{Cc}*$/u, 'Control characters are not allowed'),
);

export const Invoice = v.pipe(
  v.object({
    id: v.string(),
    orgId: v.string(),
    number: Count,
    customer: v.string(),
    cents: Count,
    paidCents: v.number(),
    dueAt: v.date(),
    remindedAt: v.nullable(v.date()),
  }),
  v.title('Invoice'),
);

/** A recorded payment, with its invoice as it was just afterwards. */
export const Paid = v.pipe(
  v.object({ id: v.string(), cents: Count, invoice: Invoice }),
  v.title('Paid'),
);
