/** `node route-server.js <contender>` serves 200 routes, and tells its parent the port. */

import { createApi, middleware, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { ROWS } from './workloads.js';

/** Each has four routes, of which the two that write need a token. */
const RESOURCES = Array.from({ length: 50 }, (_, index) => `things${index}`);

const isSignedIn = (authorization) => authorization === 'Bearer bench';
const SIGN_IN = 'Sign in first.';
const list = () => [];
const read = ({ id }) => ({ id, title: 'Tea' });
const create = ({ title }) => ({ id: 1, title });
const update = ({ id, title }) => ({ id, title });

const SERVERS = {
  async mcbain() {
    const { serve } = await import('mcbain/http');
    const signedIn = middleware(
      {
        security: { token: { type: 'http', scheme: 'bearer' } },
        throws: { Unauthorized: { status: 401, description: SIGN_IN } },
      },
      (call, next) =>
        isSignedIn(call.headers.get('authorization')) ? next() : call.fail('Unauthorized'),
    );
    const id = v.pipe(v.number(), v.integer());
    const title = v.pipe(v.string(), v.minLength(1));
    const Thing = v.object({ id, title: v.string() });
    const write = provide.base().use(signedIn).param('title', title).returns(Thing);
    const methodsOf = (name) => [
      provide('list').route(`GET /${name}`).returns(v.array(Thing)).callback(list),
      provide('read').param('id', id).route(`GET /${name}/{id}`).returns(Thing).callback(read),
      write.provide('create').route(`POST /${name}`).callback(create),
      write.provide('update').param('id', id).route(`PUT /${name}/{id}`).callback(update),
    ];
    const Row = v.object({
      id,
      title: v.string(),
      author: v.string(),
      price: v.number(),
      isNew: v.boolean(),
    });
    const rows = provide('rows')
      .use(signedIn)
      .route('GET /rows')
      .returns(v.array(Row))
      .callback(() => ROWS);
    const api = createApi({
      name: 'Bench',
      topics: {
        ...Object.fromEntries(RESOURCES.map((name) => [name, topic({ methods: methodsOf(name) })])),
        Reports: topic({ methods: [rows] }),
      },
      routeErrors: {
        format: ({ detail, issues }) => ({
          errors: issues?.map(({ path }) => `${path.join('.')} is not valid`) ?? [detail],
        }),
      },
    });
    return (await serve(api, { port: 0 })).url;
  },

  /** Its hook and its error handler give the same answers. */
  async Fastify() {
    const app = (await import('fastify')).default();
    const object = (properties) => ({
      type: 'object',
      properties,
      required: Object.keys(properties),
    });
    const params = object({ id: { type: 'integer' } });
    const body = object({ title: { type: 'string', minLength: 1 } });
    const thing = object({ ...params.properties, title: { type: 'string' } });
    const response = { 200: thing };
    const onRequest = (request, reply, done) => {
      if (isSignedIn(request.headers.authorization)) return done();
      reply
        .code(401)
        .header('www-authenticate', 'Bearer')
        .send({ errors: [SIGN_IN] });
    };
    app.setErrorHandler(({ statusCode = 500, validation, message }, _, reply) => {
      const lines = validation?.map(({ instancePath }) => `${instancePath.slice(1)} is not valid`);
      reply.code(statusCode).send({ errors: lines ?? [message] });
    });
    for (const name of RESOURCES) {
      const things = { 200: { type: 'array', items: thing } };
      app.get(`/${name}`, { schema: { response: things } }, list);
      app.get(`/${name}/:id`, { schema: { params, response } }, (request) => read(request.params));
      app.post(`/${name}`, { onRequest, schema: { body, response } }, (request) =>
        create(request.body),
      );
      app.put(`/${name}/:id`, { onRequest, schema: { params, body, response } }, (request) =>
        update({ id: request.params.id, title: request.body.title }),
      );
    }
    const row = object({
      ...thing.properties,
      author: { type: 'string' },
      price: { type: 'number' },
      isNew: { type: 'boolean' },
    });
    app.get(
      '/rows',
      { onRequest, schema: { response: { 200: { type: 'array', items: row } } } },
      () => ROWS,
    );
    return app.listen({ port: 0, host: '127.0.0.1' });
  },
};

process.send(await SERVERS[process.argv[2]]());
process.on('disconnect', () => process.exit());
