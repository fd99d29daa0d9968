/**
 * `node billing-server.js <contender>` serves examples/billing's list of invoices, and prints its URL.
 * Like the example, each has a request id, a timeout and one line of log for a call, and polls for jobs.
 */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fromNodeHeaders } from 'better-auth/node';
import { createEndpoint } from 'mcbain/endpoint';
import * as v from 'valibot';
import api from '../../examples/billing/index.ts';
import { runJobs } from '../../examples/billing/jobs.ts';
import { logger } from '../../examples/billing/log.ts';
import { Count, Id, Invoice } from '../../examples/billing/schemas.ts';
import { listInvoices } from '../../examples/billing/store/invoices.ts';
import { findRole } from '../../examples/billing/store/orgs.ts';
import { ROLES } from '../../examples/billing/store/tables.ts';

const TIMEOUT = 5000;

const opened = await api.open();
const { auth, boss, db } = opened.context;
await runJobs(boss, createEndpoint(opened, { transport: 'queue', internal: true }));

const sessionOf = (headers) =>
  auth.api.getSession({ headers: fromNodeHeaders(headers), query: { disableRefresh: true } });
const isMember = async (orgId, userId) => ROLES.includes(await findRole(db, orgId, userId));
const logCall = (id, status, ms) =>
  logger.info({ id, transport: 'http', method: 'invoices.list', status, ms }, 'call');

const SERVERS = {
  async Fastify() {
    const { default: fastify } = await import('fastify');
    const app = fastify({ genReqId: () => crypto.randomUUID(), handlerTimeout: TIMEOUT });
    const object = (properties, required = Object.keys(properties)) => ({
      type: 'object',
      properties,
      required,
    });
    const string = { type: 'string' };
    const date = { type: 'string', format: 'date-time' };
    const count = { type: 'integer', minimum: 1, maximum: 2 ** 31 - 1 };
    const invoice = object({
      id: string,
      orgId: string,
      number: count,
      customer: string,
      cents: count,
      paidCents: { type: 'number' },
      dueAt: date,
      remindedAt: { ...date, nullable: true },
    });
    const schema = {
      params: object({ orgId: { type: 'string', format: 'uuid' } }),
      querystring: object({ limit: { ...count, maximum: 100, default: 20 }, cursor: count }, []),
      response: {
        200: object({
          invoices: { type: 'array', items: invoice },
          nextCursor: { ...count, nullable: true },
        }),
      },
    };
    const hooks = {
      async onRequest(request, reply) {
        reply.header('x-request-id', request.id);
        request.session = await sessionOf(request.headers);
        if (!request.session) return reply.code(401).send();
      },
      async preHandler({ params, session }, reply) {
        if (!(await isMember(params.orgId, session.user.id))) return reply.code(403).send();
      },
      onResponse(request, reply, done) {
        logCall(request.id, reply.statusCode, reply.elapsedTime);
        done();
      },
    };
    app.decorateRequest('session', null);
    app.get('/api/orgs/:orgId/invoices', { schema, ...hooks }, ({ params, query }) =>
      listInvoices(db, { orgId: params.orgId, limit: query.limit, cursor: query.cursor }),
    );
    return app.listen({ port: 0, host: '127.0.0.1' });
  },

  async oRPC() {
    const { ORPCError, os } = await import('@orpc/server');
    const { TimeoutHandlerPlugin } = await import('@orpc/server/plugins');
    const { openapi } = await import('@orpc/openapi');
    const { OpenAPIHandler } = await import('@orpc/openapi/node');
    // oRPC hands on the texts of a query as they are.
    const fromText = (schema) => v.pipe(v.unknown(), v.toNumber(), schema);
    const list = os
      .meta(openapi({ method: 'GET', path: '/orgs/{orgId}/invoices' }))
      .use(async ({ context, next }) => {
        const session = await sessionOf(context.headers);
        if (!session) throw new ORPCError('UNAUTHORIZED');
        return next({ context: { userId: session.user.id } });
      })
      .input(
        v.object({
          orgId: Id,
          limit: v.optional(fromText(v.pipe(Count, v.maxValue(100))), 20),
          cursor: v.optional(fromText(Count)),
        }),
      )
      .use(async ({ context, next }, { orgId }) => {
        if (!(await isMember(orgId, context.userId))) throw new ORPCError('FORBIDDEN');
        return next();
      })
      .output(v.object({ invoices: v.array(Invoice), nextCursor: v.nullable(Count) }))
      .handler(({ input }) => listInvoices(db, input));
    const plugins = [new TimeoutHandlerPlugin({ timeout: TIMEOUT })];
    const handler = new OpenAPIHandler({ invoices: { list } }, { plugins });
    const server = createServer(async (request, response) => {
      const [id, start] = [crypto.randomUUID(), performance.now()];
      response.setHeader('x-request-id', id);
      const options = { prefix: '/api', context: { headers: request.headers } };
      const { matched } = await handler.handle(request, response, options);
      if (!matched) response.writeHead(404).end();
      logCall(id, response.statusCode, performance.now() - start);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${server.address().port}`;
  },
};

console.log(await SERVERS[process.argv[2]]());
