export { type IdempotentOptions, idempotent } from './idempotency/idempotent.js';
export { type PostgresStoreOptions, postgresStore } from './idempotency/postgres-store.js';
export type { IdempotencyStore } from './idempotency/store.types.js';
export { type RateLimitOptions, rateLimit } from './rate-limit.js';
