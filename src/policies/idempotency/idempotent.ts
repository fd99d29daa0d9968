import { hash, randomUUID } from 'node:crypto';
import { type GuardCall, type MiddlewareFor, middleware, type Next } from '../../index.js';
import { callerName, type Identify } from '../caller.js';
import { type FromContext, orFromContext, valueFor } from '../from-context.js';
import {
  BOOLEAN,
  COUNT,
  checkOptions,
  FUNCTION,
  hasMembers,
  optional,
  type Rule,
} from '../options.js';
import { fingerprintOf } from './fingerprint.js';
import { parseKey } from './key.js';
import { Lease } from './lease.js';
import { memoryStore } from './memory-store.js';
import { isFinal, NOT_KEPT, recorderOf, replay } from './outcome.js';
import type { IdempotencyStore } from './store.types.js';

/** The options of `idempotent`. */
export interface IdempotentOptions<TContext = unknown, TParams = unknown> {
  /** Whose call it is. A caller never meets the keys or the results of another scope. */
  readonly scope: Identify<TContext, TParams>;
  /** Where keys are kept, or a function that finds that in the call's context. By default, in memory. */
  readonly store?: FromContext<IdempotencyStore, TContext> | undefined;
  /** Refuses a call without a key. By default such a call just runs. */
  readonly required?: boolean | undefined;
  /** How long an outcome is kept. By default a day. */
  readonly seconds?: number | undefined;
}

const THROWS = {
  BadIdempotencyKey: {
    status: 400,
    description: 'Send an Idempotency-Key header of 1 to 255 visible ASCII characters.',
  },
  IdempotencyKeyInUse: {
    status: 409,
    description: 'A call with this idempotency key is still running. Try again later.',
  },
  IdempotencyResultGone: {
    status: 410,
    description: 'The call with this idempotency key has run, but its result could not be kept.',
  },
  IdempotencyKeyReused: {
    status: 422,
    description: 'This idempotency key was used with other parameters. Send a new one.',
  },
} as const;

const HEADER = {
  string: true,
  description: 'A unique text, such as a UUID. A retry with the same one gets the first answer.',
} as const;

const STORE: Rule = [
  'a store, such as postgresStore(pool)',
  (value) =>
    hasMembers(value, {
      leaseSeconds: 'number',
      claim: 'function',
      renew: 'function',
      finish: 'function',
      release: 'function',
    }),
];

type KeyedCall = Pick<GuardCall, 'method' | 'response' | 'fail' | 'log' | 'onEnd' | 'redact'>;

const storeFailure = ({ method }: KeyedCall, cause: unknown): string =>
  `The store of idempotent() failed for ${method}: ${cause}`;

function failInUse(call: KeyedCall): never {
  call.response.headers.set('retry-after', '1');
  return call.fail('IdempotencyKeyInUse');
}

/** Runs the method, and ends the lease once both the method and its call are over. */
async function runHolding(
  lease: Lease,
  seconds: number,
  call: KeyedCall,
  next: Next,
): Promise<unknown> {
  const record = recorderOf(call);
  let result: string | undefined;
  let refusal: string | undefined;
  let isRunning = true;
  let hasEnded = false;

  // The method has run, so its caller gets the answer even if the store does not.
  const end = (outcome: string | undefined): Promise<void> =>
    lease.end(outcome, seconds).catch((cause) => call.log.error(storeFailure(call, cause)));

  function onEnd({ error }: { readonly error: unknown }): Promise<void> | undefined {
    hasEnded = true;
    // After a timeout the method may still be at work, and a retry must not run beside it.
    if (!isRunning) return end(error === undefined ? (result ?? refusal) : refusal);
    return undefined;
  }
  // The hook of outer middleware may be a commit, which can still fail.
  call.onEnd(onEnd, { last: true });

  try {
    const value = await next({ signal: lease.signal });
    result = await record.result(value);
    // Failing here lets a transaction roll back, so that only the retry's work is left.
    if (await lease.isHeld()) return value;
  } catch (error) {
    result = undefined;
    if (isFinal(error)) refusal = await record.refusal(error);
    if (!lease.signal.aborted) throw error;
  } finally {
    isRunning = false;
    if (hasEnded) await end(refusal);
  }
  return failInUse(call);
}

/**
 * A guard that runs a method once for each `Idempotency-Key` header, and gives a retry the first answer.
 * Put it after the guards that decide who may call, since a retry passes none that follow it.
 *
 * @example
 * signedIn.provide('create').guard(idempotent({ scope: (call) => call.context.user.id }));
 */
export function idempotent<TContext = unknown, TParams = unknown>(
  options: IdempotentOptions<TContext, TParams>,
): MiddlewareFor<TContext, TParams, typeof THROWS> {
  checkOptions('idempotent()', options, {
    scope: FUNCTION,
    store: optional(orFromContext(STORE)),
    required: optional(BOOLEAN),
    seconds: optional(COUNT),
  });
  const { scope, store: given = memoryStore(), required = false, seconds = 86_400 } = options;
  const headers = { 'Idempotency-Key': { ...HEADER, required } };
  const about = { runs: 'once', throws: THROWS, headers } as const;

  return middleware.context<TContext, TParams>()(about, async (call, next) => {
    // A sibling sees the headers of the outer call, whose key is not its own.
    if (call.transport === 'sibling' || call.readonly || call.dryRun || call.completing)
      return next();
    const header = call.headers.get('idempotency-key');
    if (header === null && !required) return next();
    const key = parseKey(header ?? '') ?? call.fail('BadIdempotencyKey');

    const caller = callerName(await scope(call), 'the scope of idempotent()', call.method);
    const id = hash('sha256', JSON.stringify([caller, call.method, key]));
    const fingerprint = await fingerprintOf(call, key);
    const store = valueFor(call, given, 'the store of idempotent()', STORE);
    const token = randomUUID();
    const entry = await store.claim(id, token, fingerprint).catch((cause) => {
      throw new Error(storeFailure(call, cause), { cause });
    });

    if (!entry) return runHolding(new Lease(store, id, token), seconds, call, next);
    if (entry.fingerprint !== fingerprint) return call.fail('IdempotencyKeyReused');
    if (entry.outcome === undefined) return failInUse(call);
    if (entry.outcome === NOT_KEPT) return call.fail('IdempotencyResultGone');
    return replay(entry.outcome, call);
  });
}
