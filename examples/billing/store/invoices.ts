import { and, desc, eq, getTableColumns, isNull, lt, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { invoices, orgs, payments } from './tables.ts';

const { createdBy: _, idempotencyKey: __, ...shown } = getTableColumns(invoices);

export type Invoice = Pick<typeof invoices.$inferSelect, keyof typeof shown>;
type Draft = Omit<typeof invoices.$inferInsert, 'number'>;
type Payment = typeof payments.$inferInsert;

/** A page of invoices, newest first. A cursor is a number, so a new invoice shifts no page. */
export async function listInvoices(
  db: Database,
  { orgId, limit, cursor }: { orgId: string; limit: number; cursor?: number | undefined },
): Promise<{ invoices: Invoice[]; nextCursor: number | null }> {
  const rows = await db
    .select(shown)
    .from(invoices)
    .where(and(eq(invoices.orgId, orgId), cursor ? lt(invoices.number, cursor) : undefined))
    .orderBy(desc(invoices.number))
    .limit(limit + 1);
  // The extra row is the first of the next page.
  const next = rows[limit];
  return { invoices: rows.slice(0, limit), nextCursor: next ? next.number + 1 : null };
}

export async function findByKey(
  db: Database,
  userId: string,
  key: string,
): Promise<Invoice | undefined> {
  const [invoice] = await db
    .select(shown)
    .from(invoices)
    .where(and(eq(invoices.createdBy, userId), eq(invoices.idempotencyKey, key)));
  return invoice;
}

/** Needs a transaction, which holds the organisation's row until it ends. So numbers have no gaps. */
export async function addInvoice(db: Database, draft: Draft): Promise<Invoice> {
  const org = eq(orgs.id, draft.orgId);
  await db
    .update(orgs)
    .set({ lastNumber: sql`${orgs.lastNumber} + 1` })
    .where(org);
  const number = sql`${db.select({ number: orgs.lastNumber }).from(orgs).where(org)}`;
  const [invoice] = await db
    .insert(invoices)
    .values({ ...draft, number })
    .returning(shown);
  return invoice as Invoice; // An insert gives its row, or throws.
}

export async function hasInvoice(db: Database, id: string): Promise<boolean> {
  return (await db.$count(invoices, eq(invoices.id, id))) > 0;
}

/** Needs a transaction. Gives the changed invoice, or nothing if the payment was known already. */
export async function addPayment(db: Database, payment: Payment): Promise<Invoice | undefined> {
  const added = await db.insert(payments).values(payment).onConflictDoNothing().returning();
  if (added.length === 0) return undefined;
  const [invoice] = await db
    .update(invoices)
    .set({ paidCents: sql`${invoices.paidCents} + ${payment.cents}` })
    .where(eq(invoices.id, payment.invoiceId))
    .returning(shown);
  return invoice;
}

/** A payment that is known to be recorded, with its invoice. */
export async function getPayment(
  db: Database,
  id: string,
): Promise<{ id: string; cents: number; invoice: Invoice }> {
  const [payment] = await db
    .select({ id: payments.id, cents: payments.cents, invoice: shown })
    .from(payments)
    .innerJoin(invoices, eq(invoices.id, payments.invoiceId))
    .where(eq(payments.id, id));
  if (!payment) throw new Error(`No payment has the id ${id}`);
  return payment;
}

/** Gives the invoice, or nothing if it is paid or has had its reminder. */
export async function markReminded(db: Database, id: string): Promise<Invoice | undefined> {
  const isUnpaid = lt(invoices.paidCents, invoices.cents);
  const [invoice] = await db
    .update(invoices)
    .set({ remindedAt: sql`now()` })
    .where(and(eq(invoices.id, id), isUnpaid, isNull(invoices.remindedAt)))
    .returning(shown);
  return invoice;
}
