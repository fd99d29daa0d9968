/** What a result is once it has arrived. */
import type { WithoutId } from '../../core/declare/contract.types.js';
import type { IsUnknown } from '../../core/values/strictness.types.js';

/** Neither the DOM's types nor Node's need be there. */
type BlobLike = { readonly size: number; readonly type: string; arrayBuffer(): unknown };
type Absent = undefined | symbol | ((...args: never[]) => unknown);
type Element<TValue> = TValue extends Absent ? null : AsJson<TValue>;

type Keys<TValue> = {
  [TKey in keyof TValue as TKey extends symbol
    ? never
    : [TValue[TKey]] extends [Absent]
      ? 0 extends 1 & TValue[TKey]
        ? TKey
        : never
      : TKey]: AsJson<TValue[TKey]>;
} & {}; // so that a hover shows the keys

/** What a value is after a trip through JSON: a date, a bigint and bytes are text, and a set and a map are arrays. */
export type AsJson<TValue> =
  IsUnknown<TValue> extends true
    ? TValue
    : TValue extends string | number | boolean | null
      ? TValue
      : TValue extends Uint8Array | BlobLike
        ? string
        : TValue extends { toJSON(): infer TJson }
          ? TJson
          : TValue extends bigint
            ? string
            : TValue extends ReadonlyMap<infer TKey, infer TItem>
              ? [Element<TKey>, Element<TItem>][]
              : TValue extends ReadonlySet<infer TItem>
                ? Element<TItem>[]
                : TValue extends readonly unknown[]
                  ? TValue[number][] extends TValue
                    ? Element<TValue[number]>[]
                    : { [TIndex in keyof TValue]: Element<TValue[TIndex]> }
                  : TValue extends Absent
                    ? undefined
                    : TValue extends object
                      ? Keys<TValue>
                      : undefined;

type NativeElement<TValue> = TValue extends symbol | ((...args: never[]) => unknown)
  ? undefined
  : AsNative<TValue>;

/** A symbol key does not travel, but in a type it is a brand, which is kept. */
type NativeKeys<TValue> = {
  [TKey in keyof TValue as TKey extends symbol
    ? TKey
    : [TValue[TKey]] extends [Absent]
      ? 0 extends 1 & TValue[TKey]
        ? TKey
        : never
      : TKey]: TKey extends symbol ? TValue[TKey] : AsNative<TValue[TKey]>;
} & {};

/** What a value is under `native: true`: itself, but without methods, or what its `toJSON` gives. */
export type AsNative<TValue> =
  IsUnknown<TValue> extends true
    ? TValue
    : TValue extends string | number | boolean | bigint | null | undefined | Date | BlobLike
      ? TValue
      : TValue extends Uint8Array
        ? TValue extends { toJSON(): unknown }
          ? Uint8Array
          : TValue
        : TValue extends { toJSON(): infer TJson }
          ? AsNative<TJson>
          : TValue extends ReadonlyMap<infer TKey, infer TItem>
            ? Map<NativeElement<TKey>, NativeElement<TItem>>
            : TValue extends ReadonlySet<infer TItem>
              ? Set<NativeElement<TItem>>
              : TValue extends readonly unknown[]
                ? NativeList<TValue>
                : TValue extends Absent
                  ? undefined
                  : TValue extends object
                    ? NativeKeys<TValue>
                    : undefined;

/** An array, a branded array, or a tuple. */
type NativeList<TList extends readonly unknown[]> = TList[number][] extends TList
  ? NativeElement<TList[number]>[]
  : [Exclude<Extract<keyof TList, symbol>, keyof unknown[]>] extends [never]
    ? { [TIndex in keyof TList]: NativeElement<TList[TIndex]> }
    : NativeElement<TList[number]>[] &
        Pick<TList, Exclude<Extract<keyof TList, symbol>, keyof unknown[]>>;

export type Sent<TValue, TNative> = TNative extends true ? AsNative<TValue> : AsJson<TValue>;

type Item<TItem, TNative> = 0 extends 1 & TItem
  ? TItem
  : TItem extends Uint8Array
    ? Uint8Array
    : TNative extends true
      ? NativeElement<TItem>
      : Element<TItem>;

/** Bytes always arrive as bytes where they are the whole result, or the items of a stream. */
export type Arrived<TResult, TNative> = 0 extends 1 & TResult
  ? TResult
  : TResult extends BlobLike
    ? TResult
    : TResult extends Uint8Array
      ? Uint8Array
      : TResult extends AsyncIterable<infer TItem> | ReadableStream<infer TItem>
        ? AsyncGenerator<Item<WithoutId<TItem>, TNative>, void, undefined>
        : Sent<TResult, TNative>;
