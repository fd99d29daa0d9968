/** The type-level state of a builder, and the method types that are derived from it. */

import type { MethodError } from '../errors/errors.js';
import type { RollbackError } from '../errors/faults.js';
import type { Flat, Infer, InferKeys, Schema, Side, Spec } from '../specs/spec.types.js';
import type { Position, WithId } from '../values/event-ids.js';
import type { AddedBy, Merge, Without } from './middleware.types.js';

export interface Contract {
  /** What the callback must give, and what the caller then gets. Without a spec it is `false`, which unlike `undefined` is never taken for an object. */
  returns: { input: unknown; output: unknown; table: boolean } | false | undefined;
  async: boolean;
  /** One member for each signature. */
  signatures: { input: unknown; output: unknown };
  /** For each declared code, the data that `fail` takes. */
  failures: unknown;
  /** The union of the declared errors. */
  errors: unknown;
  /** The context that the callback sees, the part that middleware adds, and the caller's part. */
  context: unknown;
  added: unknown;
  needs: unknown;
  /** What few methods have: the keys of `Extras`. It is optional, since declaration files of 0.2.0 lack it. */
  extras?: unknown;
}

/** The keys that a contract's `extras` may have. */
export interface Extras {
  meta: unknown;
  internal: true;
  /** The context and its added part for `.use()`, which runs before the guards that were declared earlier. */
  unguarded: { context: unknown; added: unknown };
}

export interface EmptyContract {
  returns: false;
  async: false;
  signatures: never;
  failures: unknown;
  errors: never;
  context: unknown;
  added: unknown;
  needs: unknown;
  extras: unknown;
}

export type With<TContract extends Contract, TChange> = {
  [TKey in keyof Contract]-?: TKey extends keyof TChange ? TChange[TKey] : TContract[TKey];
} extends infer TChanged extends Contract
  ? TChanged
  : never;

export type WithSpec<TContract extends Contract, TSpec> = TSpec extends { async: true }
  ? With<TContract, { async: true }>
  : TContract;

/** Nearly every method takes this step, and an interface costs the compiler far less than `With`. */
export interface WithReturns<TContract extends Contract, TSpec> {
  returns: {
    input: Infer<TSpec, 'input'>;
    output: Infer<TSpec, 'output'>;
    table: '~table' extends keyof TSpec ? (string extends keyof TSpec ? false : true) : false;
  };
  async: TSpec extends { async: true } ? true : TContract['async'];
  signatures: TContract['signatures'];
  failures: TContract['failures'];
  errors: TContract['errors'];
  context: TContract['context'];
  added: TContract['added'];
  needs: TContract['needs'];
  extras: TContract['extras'];
}

type WithFailure<TContract extends Contract, TCode extends string, TInput, TOutput> = With<
  TContract,
  {
    failures: Flat<TContract['failures'] & { [_ in TCode]: TInput }>;
    errors: TContract['errors'] | MethodError<TCode, TOutput>;
  }
>;

export type WithError<
  TContract extends Contract,
  TCode extends string,
  TSpec,
> = TSpec extends undefined
  ? WithFailure<TContract, TCode, undefined, undefined>
  : WithFailure<TContract, TCode, Infer<TSpec, 'input'>, Infer<TSpec, 'output'>>;

export type WithSignature<TContract extends Contract, TInput, TOutput, TSpecs> = With<
  TContract,
  {
    signatures: TContract['signatures'] | { input: TInput; output: TOutput };
    async: [Extract<TSpecs, { async: true }>] extends [never] ? TContract['async'] : true;
  }
>;

type WithExtra<TContract extends Contract, TChange extends Partial<Extras>> = With<
  TContract,
  { extras: Merge<Without<TContract['extras'], TChange>, TChange> }
>;

export type WithMeta<TContract extends Contract, TMeta> = WithExtra<TContract, { meta: TMeta }>;

export type WithInternal<TContract extends Contract> = WithExtra<TContract, { internal: true }>;

export type WithTimeout<TContract extends Contract> = With<
  TContract,
  { errors: TContract['errors'] | MethodError<'Timeout', undefined> }
>;

/** What `.use()` finds of the context. */
export type Unguarded<TContract extends Contract> = TContract['extras'] extends {
  unguarded: infer TBefore extends Extras['unguarded'];
}
  ? TBefore
  : TContract;

type Extended<TBefore extends Extras['unguarded'], TNeeds, TAdded> = {
  context: Merge<Without<TBefore['context'] & TNeeds, TAdded>, TAdded>;
  added: Merge<TBefore['added'], TAdded>;
};

/** Keeps what `.use()` finds up to date, once there is a guard. */
type AlsoUnguarded<TContract extends Contract, TNeeds, TAdded> = TContract['extras'] extends {
  unguarded: unknown;
}
  ? WithExtra<TContract, { unguarded: Extended<Unguarded<TContract>, TNeeds, TAdded> }>
  : TContract;

export type WithContext<TContract extends Contract, TNeeds> = With<
  AlsoUnguarded<TContract, Without<TNeeds, TContract['added']>, unknown>,
  {
    context: Merge<TContract['context'], TNeeds>;
    needs: Merge<TContract['needs'], Without<TNeeds, TContract['added']>>;
  }
>;

/** A guard may have replaced a key that `.use()` needs. */
type NotFromGuards<TContract extends Contract, TNeeds> = TContract['extras'] extends {
  unguarded: unknown;
}
  ? Without<TNeeds, TContract['added']>
  : TNeeds;

/** `TFound` is the part of the context that other middleware has added when this one runs. */
type WithLayer<TContract extends Contract, TFound, TNeeds, TReturned, TFailures, TError> = With<
  TContract,
  Extended<TContract, NotFromGuards<TContract, TNeeds>, AddedBy<TReturned>> & {
    async: true;
    needs: Merge<TContract['needs'], Without<TNeeds, TFound>>;
    failures: Merge<TContract['failures'], TFailures>;
    errors: TContract['errors'] | TError;
  }
>;

export type WithMiddleware<
  TContract extends Contract,
  TNeeds,
  TReturned,
  TFailures,
  TError,
> = WithLayer<
  AlsoUnguarded<TContract, TNeeds, AddedBy<TReturned>>,
  Unguarded<TContract>['added'],
  TNeeds,
  TReturned,
  TFailures,
  TError
>;

export type WithGuard<TContract extends Contract, TNeeds, TReturned, TFailures, TError> = WithLayer<
  WithExtra<
    TContract,
    { unguarded: Extended<Unguarded<TContract>, Without<TNeeds, TContract['added']>, unknown> }
  >,
  TContract['added'],
  TNeeds,
  TReturned,
  TFailures,
  TError
>;

export type WithUndo<TContract extends Contract> = With<
  TContract,
  { errors: TContract['errors'] | RollbackError }
>;

/** What `.params()` takes. */
export type ObjectSpec = Schema<object, object> | { readonly [name: string]: Spec };

export type ObjectParams<TSpec, TSide extends Side> = TSpec extends Schema
  ? Infer<TSpec, TSide>
  : InferKeys<TSpec, TSide>;

export type WithObjectSpec<TContract extends Contract, TSpec> = [
  Extract<TSpec extends Schema ? TSpec : TSpec[keyof TSpec], { async: true }>,
] extends [never]
  ? TContract
  : With<TContract, { async: true }>;

/** The common parameters with those of each signature. */
export type Params<TCommon, TSignatures, TSide extends 'input' | 'output'> = [TSignatures] extends [
  never,
]
  ? TCommon
  : TSignatures extends { [_ in TSide]: infer TOwn }
    ? TCommon & TOwn
    : never;

/** The items of a stream may have ids. */
export interface Stream<TItem> extends AsyncIterable<TItem | WithId<TItem> | Position> {}

/** What a caller gets of an item. */
export type WithoutId<TItem> = 0 extends 1 & TItem
  ? TItem
  : TItem extends null | undefined
    ? TItem
    : TItem extends { '~withId': true; item: infer TPlain }
      ? TPlain
      : TItem extends { '~position': true }
        ? never
        : TItem;

/** A result, a stream of results, or a promise of either. `Promise` only shortens the compiler's errors. */
export type Returnable<TResult> =
  | TResult
  | Promise<TResult | Stream<TResult>>
  | PromiseLike<TResult | Stream<TResult>>
  | Stream<TResult>;

/** What a callback may return. */
export type Expected<TReturns extends Contract['returns']> = TReturns extends object
  ? Returnable<TReturns['input']>
  : unknown;

/** A table keeps the shape of row that the callback chose. */
type Rows<TRow, TGiven> = (TGiven extends readonly unknown[]
  ? Extract<TRow, readonly unknown[]>
  : TGiven extends Record<string, unknown>
    ? Extract<TRow, Record<string, unknown>>
    : Exclude<TRow, readonly unknown[] | Record<string, unknown>>)[];

type Output<TReturns extends Contract['returns'], TReturned> = TReturns extends object
  ? TReturns['table'] extends false
    ? TReturns['output']
    : [TReturns['output'], TReturned] extends [readonly (infer TRow)[], readonly (infer TGiven)[]]
      ? Rows<TRow, [TGiven] extends [never] ? Record<string, unknown> : TGiven>
      : TReturns['output']
  : TReturned;

/** An iterable that is no generator stays as it is, unless the spec describes its items. */
type Streamed<TReturns extends Contract['returns'], TItems> =
  TItems extends AsyncIterable<infer TItem>
    ? TItems extends { next: unknown }
      ? AsyncGenerator<Output<TReturns, WithoutId<TItem>>, void, undefined>
      : TItems extends (TReturns extends object ? TReturns['input'] : unknown)
        ? Output<TReturns, TItems>
        : AsyncGenerator<Output<TReturns, WithoutId<TItem>>, void, undefined>
    : Output<TReturns, TItems>;

/** `any` and `never` say nothing about whether a value is a stream. */
type Known<TReturns extends Contract['returns'], TValue, TElse> = 0 extends 1 & TValue
  ? Output<TReturns, TValue>
  : [TValue] extends [never]
    ? Output<TReturns, never>
    : TElse;

/** Testing for one key first spares the compiler a structural comparison with a promise or generator. */
type Outcome<TReturns extends Contract['returns'], TReturned> = TReturned extends
  | { then: unknown }
  | { [Symbol.asyncIterator]: unknown }
  ? TReturned extends PromiseLike<infer TValue>
    ? Promise<
        [TValue] extends [{ [Symbol.asyncIterator]: unknown }]
          ? Known<TReturns, TValue, Streamed<TReturns, TValue>>
          : Output<TReturns, TValue>
      >
    : Streamed<TReturns, TReturned>
  : Output<TReturns, TReturned>;

/** `any` and `never` say nothing about how a callback returns, and without `strictNullChecks` neither does `null`. */
type KnownOutcome<TReturns extends Contract['returns'], TReturned> = 0 extends 1 & TReturned
  ? Output<TReturns, TReturned>
  : [TReturned] extends [null | undefined]
    ? Output<TReturns, TReturned>
    : Outcome<TReturns, TReturned>;

type Delivered<TContract extends Contract, TReturned> = TContract['async'] extends true
  ? Promise<Awaited<KnownOutcome<TContract['returns'], TReturned>>>
  : KnownOutcome<TContract['returns'], TReturned>;

export interface Deferred<TContract extends Contract, TReturned> {
  known: Delivered<TContract, TReturned>;
}

/**
 * What a call returns. In a list of methods, the compiler would search every branch of `Delivered`
 * for a hint about `TReturned`. A declared result is hint enough, so there the branches are hidden
 * in a property until `TReturned` is known.
 */
export type Result<TContract extends Contract, TReturned> = TContract['returns'] extends object
  ? Deferred<TContract, TReturned>[[TReturned] extends [unknown] ? 'known' : never]
  : Delivered<TContract, TReturned>;
