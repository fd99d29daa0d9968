import { MethodError, type MiddlewareCall, middleware, provide } from 'mcbain';

export interface Member {
  readonly name: string;
  readonly isStaff: boolean;
}

/** By token. */
type Members = ReadonlyMap<string, Member>;

/** The API's `setup`. A real library would connect to its database here. */
export function loadMembers(): { members: Members } {
  return {
    members: new Map([
      ['token-1', { name: 'first', isStaff: true }],
      ['token-2', { name: 'second', isStaff: false }],
    ]),
  };
}

// A call that skips `setup` has no members, so it is refused.
const signedIn = middleware(
  { security: { token: { type: 'http', scheme: 'bearer' } } },
  (call: MiddlewareCall<{ members?: Members }>, next) => {
    const token = call.headers.get('authorization')?.replace(/^Bearer /i, '') ?? '';
    const member = call.context.members?.get(token);
    if (!member) throw new MethodError('Unauthorized', { status: 401, message: 'Sign in first.' });
    return next({ context: { member } });
  },
);

/** The base of each method that needs a member. */
export const member = provide.base().use(signedIn);
