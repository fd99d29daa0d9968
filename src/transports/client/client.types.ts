import type { Caught, CodeOf, SafeResult } from '../../core/api/api.types.js';
import type { ArgumentsWith } from '../../core/api/arguments.types.js';
import type { OrUntyped } from '../../core/api/functions.types.js';
import type { NameArgument } from '../../core/api/name-argument.types.js';
import type { AnyMethod, Internal, Method } from '../../core/declare/method.types.js';
import type { BadRequest, McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
import type { ServerCode } from '../../endpoint/wire-format.js';
import type { TransportError } from './transport-error.js';
import type { Arrived, Sent } from './values.types.js';

export type Typed = { readonly '~types': { methods: unknown } };
/** The methods that a server offers by default. */
export type Offered<TMethods> = [Extract<TMethods[keyof TMethods], Internal>] extends [never]
  ? TMethods
  : {
      [TName in keyof TMethods as TMethods[TName] extends Internal
        ? never
        : TName]: TMethods[TName];
    };

export type TreeOf<TApi> = TApi extends { readonly '~types': { tree: infer TTree } }
  ? TTree
  : unknown;
export type Untyped = { readonly '~types': { methods: Record<string, Method> } };

export type ClientResult<TMethod, TNative> = TMethod extends AnyMethod
  ? Arrived<Awaited<TMethod['~types']['result']>, TNative>
  : never;

type Declared<TError, TNative> =
  TError extends MethodError<infer TCode, infer TData>
    ? MethodError<TCode, Sent<TData, TNative>>
    : never;

export type ClientError<TMethod, TNative> = TMethod extends AnyMethod
  ?
      | BadRequest<TMethod['~types']['params']>
      | NotFound
      | Declared<TMethod['~types']['error'], TNative>
      | McBainError<ServerCode>
      | TransportError
  : never;

type HeadersLike = ConstructorParameters<typeof Headers>[0];

export type HeadersOption = HeadersLike | (() => HeadersLike | Promise<HeadersLike>);

export interface ClientOptions {
  /** Sent with every call. A function is asked each time. */
  readonly headers?: HeadersOption;
  /** In place of the global one. */
  readonly fetch?: (url: string, init: RequestInit) => Response | Promise<Response>;
  /** Milliseconds to wait for a result, or for the start of a stream, retries included. By default, no limit. */
  readonly timeout?: number;
  /**
   * How often a failed call may be sent again: by default, never. Only a call that cannot have run is
   * repeated, or a GET, or one with an `Idempotency-Key`.
   */
  readonly retry?: number;
  /** The API's separator, if it is none of `.`, `/`, `:` and `::`. */
  readonly separator?: string;
  /** Calls made in one tick share a request. The server needs `jsonRpc: true`. */
  readonly batch?: boolean;
  readonly native?: false;
}

export interface NativeClientOptions extends Omit<ClientOptions, 'native'> {
  /** Dates, bigints, sets, maps, bytes and non-finite numbers arrive as they left. */
  readonly native: true;
}

export interface ClientCallOptions {
  /** Gives the call up, and aborts `call.signal` on the server. */
  readonly signal?: AbortSignal | undefined;
  readonly dryRun?: boolean | undefined;
  /** `false` gives the call a request of its own, as one that sets a cookie needs. */
  readonly batch?: boolean | undefined;
  /** For this call alone, over the client's. A function is asked for each attempt. */
  readonly headers?: HeadersOption | undefined;
  /** How often this call may be sent again, in place of the client's `retry`. */
  readonly retry?: number | undefined;
  /** Gets the response to each attempt, for its status and headers. The body is the client's to read. */
  readonly onResponse?: ((response: Response) => unknown) | undefined;
  /** Sends a call of a `.readonly()` method as a GET, which caches can answer. NATS has no GET. */
  readonly get?: boolean | undefined;
  /**
   * Resumes a stream from its last id, after a lost connection or a server's shutdown. The stream
   * throws if the server refuses, or if it cannot go on without a gap or a repeat.
   */
  readonly reconnect?: boolean | undefined;
}

/** What `methodsOf` gives for a client. */
export type ClientFunctions<
  TMethods,
  TNative,
  TTree,
  TNames extends keyof TMethods = keyof TMethods,
> = unknown extends TTree
  ? unknown
  : {
      readonly [TKey in keyof TTree as TTree[TKey] extends TNames | object
        ? Exclude<TKey, 'then'>
        : unknown extends TTree[TKey]
          ? TKey
          : never]: TTree[TKey] extends TNames
        ? (
            ...rest: ArgumentsWith<TMethods[TTree[TKey]], ClientCallOptions>
          ) => Promise<ClientResult<TMethods[TTree[TKey]], TNative>>
        : OrUntyped<ClientFunctions<TMethods, TNative, TTree[TKey], TNames>>;
    };

/** Types `methodsOf` for a client. It is no part of `Client`, so that an annotation need not name the tree. */
export interface WithFunctions<TMethods, TNative, TTree> {
  /** Exists only as a type. */
  readonly '~functions'?: ClientFunctions<TMethods, TNative, TTree>;
}

/** The client of an API. */
export interface ClientOf<TMethods, TNative extends boolean, TTree>
  extends Client<TMethods, TNative>,
    WithFunctions<TMethods, TNative, TTree> {}

/** An API behind a server. `TMethods` maps each full name to its method, and `TNative` is the option `native`. */
export interface Client<TMethods, TNative extends boolean = false> {
  /** Only a type, from which `createQueries` infers. */
  readonly '~client'?: { readonly methods: TMethods; readonly native: TNative };

  /** Calls a method. It rejects with the error that the method threw, or with a `TransportError`. */
  call<TName extends keyof TMethods & string, TGiven extends string = TName>(
    name: NameArgument<TName, TGiven>,
    ...rest: ArgumentsWith<TMethods[TName], ClientCallOptions, TMethods>
  ): Promise<ClientResult<TMethods[TName], TNative>>;

  /** Like `call`, but resolves to mcbain's errors as values. */
  safeCall<TName extends keyof TMethods & string, TGiven extends string = TName>(
    name: NameArgument<TName, TGiven>,
    ...rest: ArgumentsWith<TMethods[TName], ClientCallOptions, TMethods>
  ): Promise<
    SafeResult<ClientResult<TMethods[TName], TNative>, ClientError<TMethods[TName], TNative>>
  >;

  /**
   * Whether mcbain made an error for a call of this method, with this code if one is given. It narrows
   * to that error. It is false for the error of a sibling call, and for one made with `new`.
   *
   * @example
   * if (client.isError(error, 'stock.take', 'OutOfStock')) console.log(error.data);
   */
  isError<
    TName extends keyof TMethods & string,
    TCode extends CodeOf<ClientError<TMethods[TName], TNative>> = CodeOf<
      ClientError<TMethods[TName], TNative>
    >,
  >(
    error: unknown,
    name: TName,
    code?: TCode,
  ): error is Caught<ClientError<TMethods[TName], TNative>, TName, TCode>;
}
