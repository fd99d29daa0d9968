import { connect } from '@nats-io/transport-node';
import { QueryClient } from '@tanstack/react-query';
import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createNatsClient, serveNats } from 'mcbain/nats';
import { openTelemetry } from 'mcbain/otel';
import { createQueries } from 'mcbain/query';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

const get = provide('get')
  .param('id', 'integer')
  .throws('Gone', { status: 410, data: v.object({ at: v.date() }) })
  .callback(() => ({ at: new Date() }));
const watch = provide('watch').callback(async function* () {
  yield new Date();
});
const api = createApi({
  name: 'Blog',
  topics: { Posts: topic({ methods: [get, watch] }) },
  observers: [openTelemetry()],
});
const plain = await createNatsClient<typeof api>('Blog', { servers: ['a', 'b'], timeout: 1 });
const native = await createNatsClient<typeof api>('Blog', { native: true });

test("the client has the HTTP client's types", async () => {
  expectTypeOf(plain).toExtend<ReturnType<typeof overHttp>>();
  expectTypeOf(await plain.call('posts.get', { id: 1 })).toEqualTypeOf<{ at: string }>();
  expectTypeOf(await native.call('posts.get', { id: 1 })).toEqualTypeOf<{ at: Date }>();
  expectTypeOf(await native.call('posts.watch')).toEqualTypeOf<
    AsyncGenerator<Date, void, undefined>
  >();
  const { error } = await native.safeCall('posts.get', { id: 1 });
  if (error?.code === 'Gone') expectTypeOf(error.data).toEqualTypeOf<{ at: Date }>();
  // @ts-expect-error there is no such method
  await plain.call('posts.gte', { id: 1 });
  // @ts-expect-error the id is a number
  await plain.call('posts.get', { id: '1' });
  // @ts-expect-error only HTTP has batches
  await createNatsClient<typeof api>('Blog', { batch: true });
});
const overHttp = () => createClient<typeof api>('/');

test('mcbain/query takes it', async () => {
  const options = createQueries(native).queryOptions('posts.get', { id: 1 });
  expectTypeOf(await new QueryClient().fetchQuery(options)).toEqualTypeOf<{ at: Date }>();
});

test("both sides take the library's connection", async () => {
  const connection = await connect();
  await serveNats(api, { connection });
  await createNatsClient('Blog', { connection });
  // @ts-expect-error a URL goes in servers
  await serveNats(api, { connection: 'nats://127.0.0.1' });
});

test('a worker demands the context that setup does not make', async () => {
  const whoami = provide('whoami')
    .context<{ db: number; user: string }>()
    .callback((_, { context }) => context.user);
  const topics = { T: topic({ methods: [whoami] }) };
  const needy = createApi({ name: 'Needy', topics, setup: () => ({ db: 1 }) });
  await serveNats(needy, { context: ({ headers }) => ({ user: headers.get('x-user') ?? '' }) });
  await serveNats(needy, { context: { user: 'ann' } });
  await serveNats(createApi({ name: 'Whole', topics, setup: () => ({ db: 1, user: '' }) }));
  // @ts-expect-error the context is missing
  await serveNats(needy);
  // @ts-expect-error so it is here
  await serveNats(needy, { servers: 'a' });
  // @ts-expect-error the user is text
  await serveNats(needy, { context: () => ({ user: 1 }) });
});
