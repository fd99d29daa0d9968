import { type Auth, type BetterAuthOptions, betterAuth } from 'better-auth';
import type { Setup } from 'mcbain';
import { type Bus, createBus } from 'mcbain/events';
import { type IdempotencyStore, postgresStore } from 'mcbain/policies';
import type { PgBoss } from 'pg-boss';
import { startQueue } from './jobs.ts';
import { logger } from './log.ts';
import { Paid } from './schemas.ts';
import { type Database, openPglite, openPostgres } from './store/database.ts';

const events = { paid: Paid };

/** What lives as long as the process. Every method finds it in its context. */
export interface Services {
  readonly db: Database;
  readonly auth: Auth;
  readonly boss: PgBoss;
  readonly bus: Bus<typeof events>;
  readonly idempotencyStore: IdempotencyStore;
  readonly webhookSecret: string;
}

/** A database that lasts needs secrets that last. One in memory can do with random ones. */
function secretOf(env: Setup['env'], name: string): string {
  if (env.DATABASE_URL && !env[name])
    throw new Error(`With DATABASE_URL, set ${name} too. Try: openssl rand -hex 32`);
  return env[name] || crypto.randomUUID();
}

export async function setup({ env, onClose }: Setup): Promise<Services> {
  const secret = secretOf(env, 'AUTH_SECRET');
  const webhookSecret = secretOf(env, 'WEBHOOK_SECRET');

  const url = env.DATABASE_URL;
  const { db, authDatabase, keyPool, boss, close } = await (url ? openPostgres(url) : openPglite());
  onClose(close);
  onClose(() => boss.stop());
  await startQueue(boss);

  const nats = env.NATS_URL ? { servers: env.NATS_URL, stream: 'billing-events' } : undefined;
  const bus = await createBus({ events, nats });
  onClose(bus.close);

  const auth = betterAuth<BetterAuthOptions>({
    database: authDatabase,
    secret,
    baseURL: env.PUBLIC_URL || {
      allowedHosts: ['127.0.0.1:*', 'localhost:*'],
      protocol: 'http',
      fallback: 'http://127.0.0.1',
    },
    basePath: '/auth',
    emailAndPassword: { enabled: true },
    telemetry: { enabled: false },
    logger: { log: (level, message, err) => logger[level]({ err }, message) },
  });
  return { db, auth, boss, bus, idempotencyStore: postgresStore(keyPool), webhookSecret };
}
