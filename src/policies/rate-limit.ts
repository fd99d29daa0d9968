import { hash } from 'node:crypto';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { DefinitionError, type MiddlewareFor, middleware } from '../index.js';
import { callerName, type Identify } from './caller.js';
import { type FromContext, orFromContext, valueFor } from './from-context.js';
import {
  BOOLEAN,
  COUNT,
  checkOptions,
  FUNCTION,
  hasMembers,
  optional,
  type Rule,
} from './options.js';

/** What a limiter says of a key. `msBeforeNext` is negative if its count is never reset. */
export interface Usage {
  readonly remainingPoints: number;
  readonly msBeforeNext: number;
}

/** The part of a limiter of rate-limiter-flexible that `rateLimit` uses. */
export interface Limiter {
  readonly points: number;
  readonly duration: number;
  consume(key: string): Promise<Usage>;
}

/** The options of `rateLimit`: a `key`, and either `limit` and `seconds` or a `limiter`. */
export type RateLimitOptions<TContext = unknown, TParams = unknown> = {
  /** Whose call it is. Each key has a count of its own. */
  readonly key: Identify<TContext, TParams>;
  /** Lets calls pass uncounted while the limiter's store is down. By default they fail. */
  readonly failOpen?: boolean | undefined;
} & (
  | {
      /** How many calls a key may make in one window. They are counted in this process. */
      readonly limit: number;
      /** The length of a window, which starts with a key's first call. */
      readonly seconds: number;
      readonly limiter?: undefined;
    }
  | {
      /**
       * A limiter of rate-limiter-flexible, such as one that counts in Redis or PostgreSQL, or a
       * function that finds one in the call's context.
       */
      readonly limiter: FromContext<Limiter, TContext>;
      readonly limit?: undefined;
      readonly seconds?: undefined;
    }
);

const THROWS = {
  TooManyRequests: {
    status: 429,
    description: 'Too many calls. Try again later.',
    data: { keys: { retryAfter: { integer: true } }, required: true },
  },
} as const;

const LIMITER: Rule = [
  'a limiter of rate-limiter-flexible that has points and a duration',
  (value) => hasMembers(value, { consume: 'function', points: 'number', duration: 'number' }),
];

function limiterOf<TContext, TParams>(
  options: RateLimitOptions<TContext, TParams>,
): FromContext<Limiter, TContext> {
  const count = options?.limiter ? optional(COUNT) : COUNT;
  checkOptions('rateLimit()', options, {
    key: FUNCTION,
    limit: count,
    seconds: count,
    limiter: optional(orFromContext(LIMITER)),
    failOpen: optional(BOOLEAN),
  });
  if (!options.limiter)
    return new RateLimiterMemory({ points: options.limit, duration: options.seconds });
  if ((options.limit ?? options.seconds) !== undefined)
    throw new DefinitionError(
      'rateLimit(): a limiter has its own limit and seconds, so omit them.',
    );
  return options.limiter;
}

/**
 * PostgreSQL fails on a long key or a NUL, which would pass for a store that is down. So only a
 * plain key is stored as it is. None has a space, so none can pose as the hash of another.
 */
function storedKey(key: string): string {
  return /^[!-~]{1,128}$/.test(key) ? key : `sha256 ${hash('sha256', JSON.stringify(key))}`;
}

/** A limiter refuses by rejecting with a usage, and with anything else if its store has failed. */
const isUsage = (value: unknown): value is Usage => hasMembers(value, { msBeforeNext: 'number' });

/** Lists a policy in the headers. Of two with one name, the one with fewer calls left is shown. */
function announce(headers: Headers, limiter: Limiter, left: number, reset?: number): void {
  const [quota, window] = [Math.max(Math.floor(limiter.points), 0), Math.ceil(limiter.duration)];
  const name = window ? `"${quota}-in-${window}s"` : `"${quota}"`;
  const start = `${name};r=`;
  const items = headers.get('ratelimit')?.split(', ') ?? [];
  const earlier = items.find((item) => item.startsWith(start));
  if (!earlier)
    headers.append('ratelimit-policy', `${name};q=${quota}${window ? `;w=${window}` : ''}`);
  else if (Number.parseInt(earlier.slice(start.length), 10) < left) return;
  const item = `${start}${left}${reset ? `;t=${reset}` : ''}`;
  headers.set('ratelimit', [...items.filter((other) => other !== earlier), item].join(', '));
}

/**
 * Middleware that fails a caller's calls with `TooManyRequests` (429) beyond a limit. All the
 * methods behind one `rateLimit()` share its counts.
 *
 * @example
 * signedIn.use(rateLimit({ limit: 100, seconds: 60, key: (call) => call.context.user.id }));
 */
export function rateLimit<TContext = unknown, TParams = unknown>(
  options: RateLimitOptions<TContext, TParams>,
): MiddlewareFor<TContext, TParams, typeof THROWS> {
  const given = limiterOf(options);
  const { key, failOpen } = options;
  const about = { runs: 'once', throws: THROWS } as const;
  return middleware.context<TContext, TParams>()(about, async (call, next) => {
    const caller = callerName(await key(call), 'the key of rateLimit()', call.method);
    const limiter = valueFor(call, given, 'the limiter of rateLimit()', LIMITER);
    let usage: Usage;
    let isRefused = false;
    try {
      usage = await limiter.consume(storedKey(caller));
    } catch (cause) {
      if (!isUsage(cause)) {
        const message = `The store of rateLimit() failed for ${call.method}: ${cause}`;
        if (!failOpen) throw new Error(message, { cause });
        call.log.error(message);
        return next();
      }
      [usage, isRefused] = [cause, true];
    }
    const { headers } = call.response;
    const { msBeforeNext, remainingPoints } = usage;
    const reset = msBeforeNext < 0 ? undefined : Math.ceil(msBeforeNext / 1000) || 1;
    announce(headers, limiter, Math.floor(remainingPoints), reset);
    if (!isRefused) return next();
    if (reset) headers.set('retry-after', String(reset));
    return call.fail('TooManyRequests', reset ? { retryAfter: reset } : {});
  });
}
