import { createApi, provide, topic } from 'mcbain';
import { type AsNative, createClient } from 'mcbain/client';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

declare class Decimal {
  plus(other: Decimal): Decimal;
  toJSON(): string;
}
type Id = string & v.Brand<'Id'>;

const api = createApi({
  name: 'Shop',
  topics: {
    T: topic({
      methods: [
        provide('row')
          .throws('Late', { status: 409, data: v.object({ at: v.date() }) })
          .callback(() => ({
            id: '' as Id,
            at: new Date(),
            totals: new Map<bigint, Set<Decimal>>(),
            bytes: new Uint8Array(),
          })),
        provide('dates').callback(async function* () {
          yield new Date();
        }),
        provide('echo')
          .param('file', v.file())
          .callback(({ file }) => file),
        provide('chunks').callback(() => new ReadableStream<Uint8Array>()),
      ],
    }),
  },
});
const native = createClient<typeof api>('/', { native: true, batch: true });
const plain = createClient<typeof api>('/', { batch: true });

test('native types say what arrives', async () => {
  const { value, error } = await native.safeCall('t.row');
  if (value) {
    expectTypeOf(value.id).toEqualTypeOf<Id>();
    expectTypeOf(value.at).toEqualTypeOf<Date>();
    expectTypeOf(value.totals).toEqualTypeOf<Map<bigint, Set<string>>>();
    expectTypeOf(value.bytes).toExtend<Uint8Array>();
  }
  if (error?.code === 'Late') expectTypeOf(error.data).toEqualTypeOf<{ at: Date }>();
  expectTypeOf(await native.call('t.dates')).toEqualTypeOf<AsyncGenerator<Date, void, undefined>>();
});

test('without the option, they are JSON', async () => {
  expectTypeOf(await plain.call('t.row')).toEqualTypeOf<{
    id: Id;
    at: string;
    totals: [string, string[]][];
    bytes: string;
  }>();
});

test('files go up and come down', async () => {
  expectTypeOf(await plain.call('t.echo', { file: new File([], '') })).toEqualTypeOf<File>();
  expectTypeOf(await native.call('t.chunks')).toEqualTypeOf<
    AsyncGenerator<Uint8Array, void, undefined>
  >();
  // @ts-expect-error text is no file
  await native.call('t.echo', { file: 'a.txt' });
});

test('a brand is kept, and a method is not', () => {
  expectTypeOf<AsNative<Date & v.Brand<'Day'>>>().toEqualTypeOf<Date & v.Brand<'Day'>>();
  expectTypeOf<AsNative<{ at: Date } & v.Brand<'Row'>>>().toExtend<v.Brand<'Row'>>();
  expectTypeOf<AsNative<Date[] & v.Brand<'Days'>>>().toExtend<Date[] & v.Brand<'Days'>>();
  expectTypeOf<AsNative<[Date, Decimal]>>().toEqualTypeOf<[Date, string]>();
  expectTypeOf<AsNative<{ at?: Date; save(): void }>>().toEqualTypeOf<{ at?: Date }>();
});
