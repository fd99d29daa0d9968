import { createApi, provide, topic } from 'mcbain';
import { methodsOf } from 'mcbain/client';
import { createEndpoint } from 'mcbain/endpoint';
import { createQueries } from 'mcbain/query';
import { createSocketClient, serveSocket } from 'mcbain/socket';
import { expectTypeOf, test } from 'vitest';
import { WebSocket as NodeWebSocket } from 'ws';

const now = provide('now').callback(() => new Date());
const me = provide('me')
  .context<{ user: string }>()
  .callback((_, { context }) => context.user);
const api = createApi({ name: 'Plain', topics: { All: topic({ methods: [now] }) } });
const site = createApi({ name: 'Site', topics: { All: topic({ methods: [me] }) } });
const { port1 } = new MessageChannel();

test('the client has the types of the HTTP client', async () => {
  const client = createSocketClient<typeof api>('/ws', { WebSocket: NodeWebSocket });
  expectTypeOf(await client.call('all.now')).toEqualTypeOf<string>();
  const native = createSocketClient<typeof api>(port1, { native: true });
  expectTypeOf(await methodsOf(native).all.now()).toEqualTypeOf<Date>();
  createQueries(native).queryOptions('all.now');
  // @ts-expect-error: there is no such method
  createQueries(native).queryOptions('all.then');
});

test('serveSocket asks for the context that the methods need', () => {
  serveSocket(api, new WebSocket('/'));
  serveSocket(api, new NodeWebSocket('/'), { headers: new Headers() });
  serveSocket(site, port1, { context: ({ authorization = '' }) => ({ user: authorization }) });
  // @ts-expect-error: context is missing
  serveSocket(site, port1);
  // @ts-expect-error: user is a string
  serveSocket(site, port1, { context: { user: 1 } });
  const endpoint = createEndpoint(site, { transport: 'socket' });
  serveSocket(endpoint, port1, { context: { user: 'root' } });
  // @ts-expect-error: context is missing
  serveSocket(endpoint, port1);
  serveSocket(createEndpoint(api, { transport: 'socket' }), port1);
});
