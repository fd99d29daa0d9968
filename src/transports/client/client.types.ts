import type { ParamsArgument } from '../../core/declare/call.types.js';
import type { AnyMethod } from '../../core/declare/method.types.js';
import type { SafeResult } from '../../core/dispatch/api.types.js';
import type { BadRequest, McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
import type { ServerCode } from '../../endpoint/wire-format.js';
import type { TransportError } from './transport-error.js';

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
export type AsJson<TValue> = unknown extends TValue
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

type Item<TItem> = 0 extends 1 & TItem
  ? TItem
  : TItem extends Uint8Array
    ? Uint8Array
    : Element<TItem>;

/** Bytes arrive as bytes where they are the whole result, or the items of a stream. */
type Arrived<TResult> = 0 extends 1 & TResult
  ? TResult
  : TResult extends BlobLike
    ? TResult
    : TResult extends Uint8Array
      ? Uint8Array
      : TResult extends AsyncIterable<infer TItem> | ReadableStream<infer TItem>
        ? AsyncGenerator<Item<TItem>, void, undefined>
        : AsJson<TResult>;

type ResultOf<TMethod> = TMethod extends AnyMethod
  ? Arrived<Awaited<TMethod['~types']['result']>>
  : never;

type Declared<TError> =
  TError extends MethodError<infer TCode, infer TData> ? MethodError<TCode, AsJson<TData>> : never;

type ErrorOf<TMethod> = TMethod extends AnyMethod
  ?
      | BadRequest<TMethod['~types']['params']>
      | NotFound
      | Declared<TMethod['~types']['error']>
      | McBainError<ServerCode>
      | TransportError
  : never;

type HeadersLike = ConstructorParameters<typeof Headers>[0];

export interface ClientOptions {
  /** Sent with every call. A function is asked each time. */
  readonly headers?: HeadersLike | (() => HeadersLike | Promise<HeadersLike>);
  /** In place of the global one. */
  readonly fetch?: (url: string, init: RequestInit) => Response | Promise<Response>;
  /** Milliseconds to wait for a result, or for the start of a stream. By default, no limit. */
  readonly timeout?: number;
  /** The API's separator, if it is none of `.`, `/`, `:` and `::`. */
  readonly separator?: string;
}

export interface ClientCallOptions {
  /** Gives the call up, and aborts `call.signal` on the server. */
  readonly signal?: AbortSignal | undefined;
  readonly dryRun?: boolean | undefined;
}

type Arguments<TMethod> = [TMethod] extends [Pick<AnyMethod, '~types'>]
  ? [...ParamsArgument<TMethod['~types']['params']>, options?: ClientCallOptions]
  : never;

/** An API behind a server. `TMethods` maps each full name to its method. */
export interface Client<TMethods> {
  /** Calls a method. It rejects with the error that the method threw, or with a `TransportError`. */
  call<TName extends keyof TMethods & string>(
    name: TName,
    ...rest: Arguments<TMethods[TName]>
  ): Promise<ResultOf<TMethods[TName]>>;

  /** Like `call`, but resolves to mcbain's errors as values. */
  safeCall<TName extends keyof TMethods & string>(
    name: TName,
    ...rest: Arguments<TMethods[TName]>
  ): Promise<SafeResult<ResultOf<TMethods[TName]>, ErrorOf<TMethods[TName]>>>;
}
