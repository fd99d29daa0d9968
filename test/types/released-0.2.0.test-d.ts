// What 0.2.0 added, used as a program written against it would. Add to it; never take from it.
import { expectTypeOf, test } from 'vitest';
import type * as cli from '../../cli/index.js';
import * as m from '../../src/index.js';
import { createClient } from '../../src/transports/client/index.js';
import type * as http from '../../src/transports/http/index.js';
import type * as mcp from '../../src/transports/mcp/index.js';
import type * as nats from '../../src/transports/nats/index.js';
import {
  createQueries,
  type Queries,
  type QueriesOptions,
} from '../../src/transports/query/index.js';

/** The keys that a type has lost. */
type Lost<TType, TKeys> = Exclude<TKeys, keyof TType>;

const signedIn = m.middleware(
  {
    security: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } satisfies m.SecurityScheme },
    throws: { Unauthorized: { status: 401 } },
  },
  (call: m.MiddlewareCall<{ db: number }>, next) =>
    next({ context: { user: String(call.context.db) } }),
);
const rename = m.provide
  .base()
  .use(signedIn)
  .provide('rename')
  .params({ id: 'integer' })
  .route('PUT /posts/{id}', { status: 201 })
  .callback(({ id }, { context, response }) => {
    response satisfies m.CallResponse;
    return { id, by: context.user };
  });
const api = m.createApi({
  name: 'Blog',
  topics: { Posts: m.topic({ methods: [rename] }) },
  setup: ({ onClose }: m.Setup) => {
    onClose(() => {});
    return { db: 1 };
  },
  observers: [
    {
      end: ({ method, transport, ms, status, error }: m.CallEvent) => [
        method,
        transport,
        ms,
        status,
        error,
      ],
    } satisfies m.Observer,
  ],
  routeErrors: { status: { BadRequest: 422 } } satisfies m.RouteErrors,
  translations: { fr: { One: 'Un' } satisfies m.Catalogue } satisfies m.Translations,
});

test('bases, described middleware, setup, and the types of one method', async () => {
  type Renamed = { id: number; by: string };
  const opened: m.OpenedApi<(typeof api)['~types']['methods'], { db: number }> = await api.open({
    env: {},
  });
  expectTypeOf(opened.call('posts.rename', { id: 1 })).toEqualTypeOf<Promise<Renamed>>();
  expectTypeOf(m.callMethod(rename, { id: 1 }, { context: { db: 1 } })).toEqualTypeOf<
    Promise<Renamed>
  >();
  expectTypeOf<m.ParamsOf<typeof api, 'posts.rename'>>().toEqualTypeOf<{ id: number }>();
  expectTypeOf<m.ResultOf<typeof rename>>().toEqualTypeOf<Renamed>();
  expectTypeOf<'Unauthorized'>().toExtend<m.ErrorOf<typeof rename>['code']>();
  expectTypeOf(m.provide.base()).toExtend<m.BaseBuilder>();
});

test('native and batching clients, and queries', () => {
  const client = createClient<typeof api>('', { native: true, batch: true });
  const queries = createQueries(client, {
    prefix: 'blog',
    separator: '.',
  } satisfies QueriesOptions);
  expectTypeOf(queries).toExtend<Queries<(typeof api)['~types']['methods'], true>>();
  client.call('posts.rename', { id: 1 }, { batch: false });
});

test('options keep their keys', () => {
  expectTypeOf<
    | Lost<
        http.ServeOptions,
        'jsonRpc' | 'mcp' | 'closeDelay' | 'keepAliveTimeout' | 'closeTimeout'
      >
    | Lost<http.Limits, 'upload' | 'batch'>
    | Lost<http.Cors, 'origins' | 'credentials'>
    | Lost<
        nats.WorkerOptions,
        'servers' | 'connection' | 'only' | 'concurrency' | 'backlog' | 'docs'
      >
    | Lost<
        nats.NatsClientOptions,
        'servers' | 'connection' | 'headers' | 'timeout' | 'separator' | 'native'
      >
    | Lost<nats.NatsClient<unknown>, 'call' | 'safeCall' | 'close'>
    | Lost<nats.NatsWorker, 'close'>
    | Lost<nats.NatsRequest, 'headers'>
    | Lost<mcp.McpOptions | mcp.McpHandlerOptions, 'only' | 'readonly' | 'search' | 'resultLimits'>
    | Lost<mcp.McpServer, 'close'>
    | Lost<cli.CliOptions, 'formats' | 'theme' | 'hooks'>
    | Lost<cli.CliHooks, 'afterRun'>
  >().toBeNever();
  expectTypeOf<cli.CliTheme | cli.CliFormat>().not.toBeAny();
});
