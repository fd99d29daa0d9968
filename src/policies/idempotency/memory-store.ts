import type { IdempotencyStore, StoreEntry } from './store.types.js';

const MAX_OUTCOMES = 50_000;
const MAX_CHARACTERS = 2 ** 25;

interface Finished extends StoreEntry {
  readonly outcome: string;
  readonly expires: number;
}

/**
 * The default store. When it is full it forgets its oldest outcomes, and never a running call.
 * Its claims end with the process, so they never expire and need no token.
 */
export function memoryStore(): IdempotencyStore {
  const running = new Map<string, StoreEntry>();
  /** Oldest first, which is also the order in which they expire. */
  const finished = new Map<string, Finished>();
  let characters = 0;

  function forget(id: string): void {
    characters -= finished.get(id)?.outcome.length ?? 0;
    finished.delete(id);
  }

  return {
    leaseSeconds: 3600,
    async claim(id, _, fingerprint) {
      const kept = finished.get(id);
      const entry = kept && kept.expires > Date.now() ? kept : running.get(id);
      if (entry) return entry;
      forget(id);
      running.set(id, { fingerprint });
      return undefined;
    },
    renew: async () => true,
    async finish(id, _, outcome, seconds) {
      const entry = running.get(id);
      if (!entry) return;
      const now = Date.now();
      running.delete(id);
      finished.set(id, { ...entry, outcome, expires: now + seconds * 1000 });
      characters += outcome.length;
      for (const [oldest, { expires }] of finished) {
        if (expires > now && finished.size <= MAX_OUTCOMES && characters <= MAX_CHARACTERS) break;
        forget(oldest);
      }
    },
    async release(id) {
      running.delete(id);
    },
  };
}
