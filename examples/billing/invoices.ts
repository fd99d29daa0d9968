import { isDeepStrictEqual } from 'node:util';
import { topic } from 'mcbain';
import { idempotent, rateLimit } from 'mcbain/policies';
import * as v from 'valibot';
import { anyone, inOrg } from './access.ts';
import { enqueue } from './jobs.ts';
import { Count, Id, Invoice, Line } from './schemas.ts';
import { addInvoice, findByKey, listInvoices, markReminded } from './store/invoices.ts';
import { transaction } from './transaction.ts';

const DueAt = v.pipe(v.date(), v.minValue(new Date('2000')), v.maxValue(new Date('3000')));

export default topic({
  description: "An organisation's invoices.",
  methods: {
    /** A page of invoices, for any member. */
    list: inOrg
      .provide()
      .description('Lists invoices, newest first. For more, give `nextCursor` back as `cursor`.')
      .meta({ roles: ['owner', 'clerk', 'viewer'] })
      .param('limit', v.optional(v.pipe(Count, v.maxValue(100)), 20))
      .param('cursor', v.optional(Count))
      .route('GET /orgs/{orgId}/invoices')
      .returns(v.object({ invoices: v.array(Invoice), nextCursor: v.nullable(Count) }))
      .callback((page, { context }) => listInvoices(context.db, page)),

    /** A new invoice. Send an `Idempotency-Key`, and the same one with each retry. */
    create: inOrg
      .provide()
      .description('Makes an invoice, and plans a reminder for when it is due.')
      .meta({ roles: ['owner', 'clerk'] })
      .params({ customer: Line, cents: Count, dueAt: DueAt })
      .route('POST /orgs/{orgId}/invoices', { status: 201 })
      .use(rateLimit({ limit: 100, seconds: 60, key: (call) => call.context.userId }))
      .guard(
        idempotent({
          store: (context) => context.idempotencyStore,
          required: true,
          scope: (call) => call.context.userId,
        }),
      )
      .guard(transaction)
      .returns(Invoice)
      .callback(async (draft, call) => {
        const { db, userId } = call.context;
        // `idempotent` stores a result after the commit. If the process dies between the two, the
        // retry gets here again. So the key is also committed with the invoice, and is unique.
        const key = call.headers.get('idempotency-key') ?? call.fail('BadIdempotencyKey');
        const made = await findByKey(db, userId, key);
        if (made)
          return isDeepStrictEqual({ ...made, ...draft }, made)
            ? made
            : call.fail('IdempotencyKeyReused');

        const invoice = await addInvoice(db, { ...draft, createdBy: userId, idempotencyKey: key });
        const params = { invoiceId: invoice.id };
        await enqueue(call, { method: 'invoices.remind', params, at: invoice.dueAt });
        return invoice;
      }),

    /** Logs a reminder of an unpaid invoice. A job may run twice, and then does nothing more. */
    remind: anyone
      .provide()
      .internal()
      .param('invoiceId', Id)
      .guard(transaction)
      .callback(async ({ invoiceId }, { context, log }) => {
        const invoice = await markReminded(context.db, invoiceId);
        if (invoice) log.info({ invoiceId, customer: invoice.customer }, 'reminder');
      }),
  },
});
