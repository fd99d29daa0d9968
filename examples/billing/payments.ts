import { createHmac, timingSafeEqual } from 'node:crypto';
import { topic } from 'mcbain';
import * as v from 'valibot';
import { anyone, inOrg } from './access.ts';
import { Count, Id, Line, Paid } from './schemas.ts';
import { addPayment, getPayment, hasInvoice } from './store/invoices.ts';

const Payment = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ id: Line, invoiceId: Id, cents: Count }),
);

/** Compares in constant time, so that how long a refusal takes gives nothing away. */
function isSigned(body: string, signature: string, secret: string): boolean {
  const expected = Buffer.from(createHmac('sha256', secret).update(body).digest('hex'));
  const given = Buffer.from(signature);
  return given.length === expected.length && timingSafeEqual(given, expected);
}

export default topic({
  description: 'What the payment provider tells us.',
  methods: {
    /** The provider's webhook. Its signature takes the place of a session. */
    record: anyone
      .provide()
      .description('Records a payment, once however often it is delivered.')
      .param('signature', 'string', {
        header: 'X-Signature',
        description: 'The HMAC-SHA256 of the body, in lower-case hex.',
      })
      .param('body', 'string', {
        body: true,
        description: 'JSON with `id`, `invoiceId` and `cents`.',
      })
      .route('POST /webhooks/payments')
      .throws('BadSignature', { status: 403, description: 'The signature does not match.' })
      .throws('BadPayment', { status: 422, description: 'The body is not a payment.' })
      .throws('NoSuchInvoice', { status: 404, description: 'No invoice has this id.' })
      .guard(({ params: { body, signature }, context, fail }, next) =>
        isSigned(body, signature, context.webhookSecret) ? next() : fail('BadSignature'),
      )
      .callback(async ({ body }, { context: { db, bus }, fail, log }) => {
        const { success, output: payment, issues } = v.safeParse(Payment, body);
        if (!success) return fail('BadPayment', undefined, { message: v.summarize(issues) });
        if (!(await hasInvoice(db, payment.invoiceId))) return fail('NoSuchInvoice');
        // The `transaction` guard would commit after this method, and so after the event.
        if (await db.transaction((tx) => addPayment(tx, payment))) log.info({ payment }, 'payment');
        // A repeat is published too, since its first delivery may have died just here. The bus drops a double.
        const paid = await getPayment(db, payment.id);
        await bus.publish('paid', paid, { key: paid.invoice.orgId, idempotencyKey: paid.id });
      }),

    /** The organisation's payments as they happen, for any member. */
    watch: inOrg
      .provide()
      .description('Streams new payments. Give `Last-Event-ID` to resume.')
      .meta({ roles: ['owner', 'clerk', 'viewer'] })
      .route('GET /orgs/{orgId}/payments/live')
      .throws('EventsLost', { status: 410, description: 'Watch without an id, and reload.' })
      .returns(Paid)
      .callback(({ orgId }, { context: { bus }, lastEventId, signal, fail }) =>
        bus.subscribe('paid', { key: orgId, after: lastEventId, signal, fail }),
      ),
  },
});
