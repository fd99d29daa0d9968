import type { IncomingMessage } from 'node:http';
import { createApi, provide, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';
import { createClient } from 'mcbain/client';
import { createHandler, createListener, serve } from 'mcbain/http';
import { expectTypeOf, test } from 'vitest';

const methods = [
  provide('row')
    .param('at', 'date')
    .callback(({ at }) => ({
      at,
      big: 1n,
      tags: new Set(['a']),
      pair: [at, 1] as [Date, number],
      run() {},
    })),
  provide('none').callback(() => {}),
  provide('late')
    .throws('Late', { status: 409, description: 'Too late.', data: 'date' })
    .callback(async () => [new Date(), undefined]),
  provide('ticks')
    .context<{ user: string }>()
    .callback(async function* () {
      yield new Date();
    }),
];
const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });
const client = createClient<typeof api>('/');

test('results are typed as JSON delivers them', async () => {
  expectTypeOf(await client.call('t.row', { at: new Date() })).toEqualTypeOf<{
    at: string;
    big: string;
    tags: string[];
    pair: [string, number];
  }>();
  expectTypeOf(await client.call('t.none')).toEqualTypeOf<undefined>();
  expectTypeOf(await client.call('t.late')).toEqualTypeOf<(string | null)[]>();
  expectTypeOf(await client.call('t.ticks')).toEqualTypeOf<
    AsyncGenerator<string, void, undefined>
  >();
});

test('names, parameters and errors are checked', async () => {
  // @ts-expect-error no such method
  client.call('t.rwo');
  client.call(
    't.none',
    {},
    {
      get: true,
      retry: 3,
      headers: async () => ({ 'idempotency-key': 'k' }),
      onResponse: (response) => expectTypeOf(response).toEqualTypeOf<Response>(),
    },
  );
  // @ts-expect-error retry is a count
  client.call('t.none', {}, { retry: true });
  // @ts-expect-error a parameter is missing
  client.call('t.row', {});
  const { error } = await client.safeCall('t.late', {}, { signal: AbortSignal.timeout(1) });
  if (error?.code === 'Late') expectTypeOf(error.data).toEqualTypeOf<string>();
  if (error?.code === 'TransportError')
    expectTypeOf(error.responseStatus).toEqualTypeOf<number | undefined>();
});

test('a server must make the context that the methods ask for', () => {
  serve(api, { context: (request) => ({ user: request.headers.host ?? '' }) });
  createHandler(api, { context: async (request) => ({ user: request.url }) });
  createListener(api, {
    context: (request: IncomingMessage & { user: string }) => ({ user: request.user }),
  });
  // @ts-expect-error there is none
  serve(api, { port: 0 });
  // @ts-expect-error it has the wrong key
  createHandler(api, { context: () => ({ usr: '' }) });
  // @ts-expect-error it has the wrong key
  runCli(api, { context: () => ({ usr: '' }) });
});
