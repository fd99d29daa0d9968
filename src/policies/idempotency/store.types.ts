/** What a store has under an id. */
export interface StoreEntry {
  /** A hash of the parameters of the call that claimed the id. */
  readonly fingerprint: string;
  /** How that call ended. It is undefined while the call runs. */
  readonly outcome?: string | undefined;
}

/**
 * Where `idempotent` keeps its keys. An `id` is a hash of the caller, the method and the key. A `token`
 * names one attempt, and only the attempt that holds an id may renew, finish or release it.
 */
export interface IdempotencyStore {
  /** How long a claim lasts unless it is renewed. */
  readonly leaseSeconds: number;
  /** In one atomic step, takes an id that is free or expired and gives undefined, or else gives its entry. */
  claim(id: string, token: string, fingerprint: string): Promise<StoreEntry | undefined>;
  /** Starts the lease again. It gives false if the token no longer holds the id. */
  renew(id: string, token: string): Promise<boolean>;
  /** Ends the claim, and keeps the outcome for `seconds`. */
  finish(id: string, token: string, outcome: string, seconds: number): Promise<void>;
  /** Ends the claim, and frees the id. */
  release(id: string, token: string): Promise<void>;
}
