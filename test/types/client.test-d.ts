import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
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
  // @ts-expect-error a parameter is missing
  client.call('t.row', {});
  const { error } = await client.safeCall('t.late', {}, { signal: AbortSignal.timeout(1) });
  if (error?.code === 'Late') expectTypeOf(error.data).toEqualTypeOf<string>();
  if (error?.code === 'TransportError')
    expectTypeOf(error.responseStatus).toEqualTypeOf<number | undefined>();
});
