/** `node read-server.js <contender>` serves a typical read, and tells its parent the URL. */

import { createApi, middleware, provide, topic } from 'mcbain';
import { INVOICES } from './workloads.js';

const SIGN_IN = 'Sign in first.';
const userOf = async (authorization) => (authorization === 'Bearer bench' ? { id: 1 } : undefined);
/** A driver decodes each text from bytes. V8 keeps a text that code has joined in pieces, and writes that more slowly. */
const DECODED = structuredClone(INVOICES);
const list = (orgId, user) => (user.id === 1 ? (orgId < 100 ? DECODED : INVOICES) : []);

/** valibot and Zod name these alike. */
const invoicesIn = ({ array, boolean, date, number, object, string }, integer) =>
  array(
    object({
      id: integer,
      title: string(),
      total: number(),
      isPaid: boolean(),
      createdAt: date(),
      customer: object({ id: integer, name: string() }),
      tags: array(string()),
    }),
  );

async function serveWith(library, integer) {
  const { serve } = await import('mcbain/http');
  const signedIn = middleware(
    {
      security: { token: { type: 'http', scheme: 'bearer' } },
      throws: { Unauthorized: { status: 401, description: SIGN_IN } },
    },
    async (call, next) => {
      const user = (await userOf(call.headers.get('authorization'))) ?? call.fail('Unauthorized');
      return next({ context: { user } });
    },
  );
  const method = provide()
    .use(signedIn)
    .param('orgId', integer)
    .route('GET /orgs/{orgId}/invoices')
    .returns(invoicesIn(library, integer))
    .callback(({ orgId }, { context }) => list(orgId, context.user));
  const api = createApi({
    name: 'Bench',
    topics: { invoices: topic({ methods: { list: method } }) },
    routeErrors: { format: ({ detail }) => ({ errors: [detail] }) },
  });
  return (await serve(api, { port: 0 })).url;
}

const SERVERS = {
  async valibot() {
    const v = await import('valibot');
    return serveWith(v, v.pipe(v.number(), v.integer()));
  },

  async Zod() {
    const { z } = await import('zod');
    return serveWith(z, z.int());
  },

  async Fastify() {
    const app = (await import('fastify')).default();
    const type =
      (name, more = {}) =>
      () => ({ type: name, ...more });
    const schemas = {
      array: (items) => ({ type: 'array', items }),
      object: (properties) => ({ type: 'object', properties, required: Object.keys(properties) }),
      date: type('string', { format: 'date-time' }),
      boolean: type('boolean'),
      number: type('number'),
      string: type('string'),
    };
    const integer = { type: 'integer' };
    const schema = {
      params: schemas.object({ orgId: integer }),
      response: { 200: invoicesIn(schemas, integer) },
    };
    async function onRequest(request, reply) {
      request.user = await userOf(request.headers.authorization);
      if (request.user) return;
      return reply
        .code(401)
        .header('www-authenticate', 'Bearer')
        .send({ errors: [SIGN_IN] });
    }
    app.decorateRequest('user', undefined);
    app.get('/orgs/:orgId/invoices', { onRequest, schema }, ({ params, user }) =>
      list(params.orgId, user),
    );
    return app.listen({ port: 0, host: '127.0.0.1' });
  },
};

process.send(await SERVERS[process.argv[2]]());
process.on('disconnect', () => process.exit());
