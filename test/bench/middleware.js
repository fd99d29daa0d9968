/** Three middleware for each contender: one counts, one adds a user to the context, and one checks that user. */
import { mcbain, moleculer } from './contenders.js';

const USER = { id: 1, isActive: true };
const counts = { calls: 0, ms: 0 };

function check(user) {
  if (!user.isActive) throw new Error('The user is not active');
}

/** Middleware that returns what `next` returns, and the same as async functions that await it. */
const STYLES = {
  plain: {
    use: [
      (_, next) => {
        counts.calls++;
        return next();
      },
      (_, next) => next({ context: { user: USER } }),
      (call, next) => {
        check(call.context.user);
        return next();
      },
    ],
    localActions: [
      (next) => (ctx) => {
        counts.calls++;
        return next(ctx);
      },
      (next) => (ctx) => {
        ctx.locals.user = USER;
        return next(ctx);
      },
      (next) => (ctx) => {
        check(ctx.locals.user);
        return next(ctx);
      },
    ],
  },
  async: {
    use: [
      async (_, next) => {
        counts.calls++;
        return await next();
      },
      async (_, next) => await next({ context: { user: USER } }),
      async (call, next) => {
        check(call.context.user);
        return await next();
      },
    ],
    localActions: [
      (next) => async (ctx) => {
        counts.calls++;
        return await next(ctx);
      },
      (next) => async (ctx) => {
        ctx.locals.user = USER;
        return await next(ctx);
      },
      (next) => async (ctx) => {
        check(ctx.locals.user);
        return await next(ctx);
      },
    ],
  },
};

const observers = [
  {
    end({ ms }) {
      counts.ms += ms;
    },
  },
];

/** Moleculer's last middleware is its outermost. */
export function withMiddleware(style) {
  const { use, localActions } = STYLES[style];
  const middlewares = localActions.toReversed().map((localAction) => ({ localAction }));
  return {
    mcbain: (workload, count) => mcbain(workload, count, { use }),
    observed: (workload, count) => mcbain(workload, count, { use, observers }),
    Moleculer: (workload, count) => moleculer(workload, count, { middlewares }),
  };
}
