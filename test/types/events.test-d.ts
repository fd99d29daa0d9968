import { connect } from '@nats-io/transport-node';
import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createBus } from 'mcbain/events';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

const Paid = v.object({ at: v.date(), cents: v.optional(v.number(), 0) });
const bus = await createBus({
  events: { paid: Paid, count: 'integer', tagged: { keys: { tag: 'string' } } },
  nats: { connection: await connect() },
});

test('publish takes what a spec takes in', () => {
  bus.publish('paid', { at: new Date() }, { key: 'a' });
  bus.publish('tagged', { tag: 'a' });
  // @ts-expect-error: no such event
  bus.publish('pad', 1);
  // @ts-expect-error: not a number
  bus.publish('count', '1');
  // @ts-expect-error: an event cannot be undefined
  bus.publish('tagged', undefined);
});

test('subscribe gives what a spec gives out', async () => {
  for await (const { item } of bus.subscribe('paid'))
    expectTypeOf(item).toEqualTypeOf<{ at: Date; cents: number } | undefined>();
  for await (const { item } of bus.subscribe('tagged'))
    expectTypeOf(item).toEqualTypeOf<{ tag: string } | undefined>();
});

test('a caller gets plain events, and fail needs EventsLost to be declared', async () => {
  const watch = provide()
    .throws('EventsLost', { status: 410 })
    .callback(async function* (_, { lastEventId, signal, fail }) {
      yield* bus.subscribe('count', { after: lastEventId, signal, fail });
    });
  // @ts-expect-error: it declares no EventsLost
  provide().callback((_, { fail }) => bus.subscribe('count', { fail }));
  const api = createApi({ name: 'A', topics: { T: topic({ methods: { watch } }) } });
  for await (const count of await createClient<typeof api>('').call('t.watch'))
    expectTypeOf(count).toEqualTypeOf<number>();
});
