/** The bases that methods start from: `anyone`, `reader` (a token is optional) and `member`. */
import { type MiddlewareCall, middleware, provide } from 'mcbain';
import type { Database } from './store/database.js';
import type { Account } from './store/tables.js';
import { findAccount } from './store/users.js';
import { verifyToken } from './tokens.js';

/** What `setup` makes. */
export interface Services {
  readonly db: Database;
  readonly signingKey: Uint8Array;
}

const about = {
  security: {
    Token: {
      type: 'apiKey',
      in: 'header',
      name: 'Authorization',
      description: 'The word `Token`, a space, and the JWT that signing in gave you.',
    },
  },
  throws: { Unauthorized: { status: 401, description: 'The token is missing or not valid.' } },
} as const;

async function authenticate(call: MiddlewareCall<Services>): Promise<Account> {
  const { db, signingKey } = call.context;
  const [, token] = /^Token +(\S+)$/i.exec(call.headers.get('authorization') ?? '') ?? [];
  const id = token && (await verifyToken(token, signingKey));
  const account = id ? await findAccount(db, 'id', id) : undefined;
  return account ?? call.fail('Unauthorized');
}

const signedIn = middleware(about, async (call: MiddlewareCall<Services>, next) =>
  next({ context: { me: await authenticate(call) } }),
);

// A bad token is refused here too, so that a client learns that its session has ended.
const maybeSignedIn = middleware(
  { ...about, optional: true },
  async (call: MiddlewareCall<Services>, next) =>
    next({
      context: { me: call.headers.get('authorization') ? await authenticate(call) : undefined },
    }),
);

export const anyone = provide.base().context<Services>();
export const reader = anyone.use(maybeSignedIn);
export const member = anyone.use(signedIn);
