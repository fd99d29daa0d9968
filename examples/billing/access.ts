/** The bases that methods start from: `anyone`, `signedIn` and `inOrg`. */
import { middleware, provide } from 'mcbain';
import { Id } from './schemas.ts';
import type { Services } from './services.ts';
import { findRole } from './store/orgs.ts';
import type { Role } from './store/tables.ts';

const session = middleware.context<Services>()(
  {
    runs: 'once',
    security: { session: { type: 'apiKey', in: 'cookie', name: 'better-auth.session_token' } },
    throws: { Unauthorized: { status: 401, description: 'Sign in first.' } },
  },
  async ({ context, headers, fail }, next) => {
    // Only /auth renews a session, since the cookie must be renewed with it.
    const found = await context.auth.api.getSession({ headers, query: { disableRefresh: true } });
    return found ? next({ context: { userId: found.user.id } }) : fail('Unauthorized');
  },
);

export const anyone = provide.base().context<Services>().timeout(5000);

export const signedIn = anyone.use(session);

/** For members of the organisation who have one of `meta.roles`. Without those, for its owner. */
export const inOrg = signedIn
  .metaType<{ roles: Role[] }>()
  .param('orgId', Id)
  .throws('Forbidden', { status: 403, description: 'You have no role here that allows this.' })
  .guard(async ({ context, params, meta: { roles = ['owner'] }, fail }, next) => {
    const role = await findRole(context.db, params.orgId, context.userId);
    return role && roles.includes(role) ? next() : fail('Forbidden');
  });
