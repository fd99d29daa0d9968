import { bigint, integer, pgTable, text, timestamp, uuid } from 'drizzle-orm/pg-core';

export const ROLES = ['owner', 'clerk', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** Better Auth makes this table, and owns its other columns. */
export const users = pgTable('user', { id: text().primaryKey() });

export const orgs = pgTable('orgs', {
  id: uuid().primaryKey().defaultRandom(),
  name: text().notNull(),
  lastNumber: integer().notNull().default(0),
});

export const members = pgTable('members', {
  userId: text().notNull(),
  orgId: uuid().notNull(),
  role: text({ enum: ROLES }).notNull(),
});

export const invoices = pgTable('invoices', {
  id: uuid().primaryKey().defaultRandom(),
  orgId: uuid().notNull(),
  number: integer().notNull(),
  customer: text().notNull(),
  cents: integer().notNull(),
  paidCents: bigint({ mode: 'number' }).notNull().default(0),
  dueAt: timestamp({ withTimezone: true }).notNull(),
  remindedAt: timestamp({ withTimezone: true }),
  createdBy: text().notNull(),
  idempotencyKey: text().notNull(),
});

export const payments = pgTable('payments', {
  id: text().primaryKey(),
  invoiceId: uuid().notNull(),
  cents: integer().notNull(),
});

export const CREATE_TABLES = `
  create table if not exists orgs (
    id uuid primary key default gen_random_uuid(),
    name text not null,
    last_number integer not null default 0
  );
  create table if not exists members (
    user_id text not null references "user" on delete cascade,
    org_id uuid not null references orgs,
    role text not null,
    primary key (user_id, org_id)
  );
  create table if not exists invoices (
    id uuid primary key default gen_random_uuid(),
    org_id uuid not null references orgs,
    number integer not null,
    customer text not null,
    cents integer not null,
    paid_cents bigint not null default 0,
    due_at timestamptz not null,
    reminded_at timestamptz,
    created_by text not null,
    idempotency_key text not null,
    unique (org_id, number),
    unique (created_by, idempotency_key)
  );
  create table if not exists payments (
    id text primary key,
    invoice_id uuid not null references invoices,
    cents integer not null
  );
`;
