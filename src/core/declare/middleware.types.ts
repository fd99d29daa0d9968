import type { Flat } from '../specs/spec.types.js';
import type { Call } from './call.types.js';
import type { Method } from './method.types.js';

/** What middleware knows of a call. */
export interface MiddlewareCall<TContext = unknown, TErrors = unknown>
  extends Call<TContext, TErrors> {
  /** The parameters as the caller gave them. They are not validated yet. */
  readonly params: unknown;
}

/** The method's result. Its type also carries what middleware added to the context. */
export interface Passed<TAdded> {
  readonly '~added': TAdded;
}

/** Runs the rest of the call, once, and gives its result. */
export interface Next {
  (): Promise<unknown>;
  <TAdded extends object>(options: { readonly context: TAdded }): Promise<Passed<TAdded>>;
}

/**
 * Middleware that needs `TNeeds` in the context, and adds `TAdded` to it.
 *
 * @example
 * const auth: Middleware<{ token: string }, { user: User }> = (call, next) =>
 *   next({ context: { user: userOf(call.context.token) } });
 */
export type Middleware<TNeeds = unknown, TAdded = unknown> = (
  call: MiddlewareCall<TNeeds>,
  next: Next,
) => unknown extends TAdded ? unknown : Promise<Passed<TAdded>>;

// biome-ignore lint/suspicious/noExplicitAny: only `any` admits middleware with every kind of need
export type AnyMiddleware = (call: MiddlewareCall<any>, next: Next) => unknown;

export type AddedBy<TReturned> = [Extract<Awaited<TReturned>, Passed<unknown>>] extends [never]
  ? unknown
  : 0 extends 1 & TReturned
    ? unknown
    : Extract<Awaited<TReturned>, Passed<unknown>>['~added'];

/** What is left of a context once the keys of another are taken out. */
export type Without<TContext, TAdded> = unknown extends TContext
  ? unknown
  : Flat<Omit<TContext, keyof TAdded>>;

/** What each middleware of a list needs and adds. */
export type Layers<TUse> = undefined extends TUse
  ? []
  : TUse extends readonly unknown[]
    ? {
        [TIndex in keyof TUse]: TUse[TIndex] extends (
          call: infer TCall,
          next: Next,
        ) => infer TReturned
          ? {
              needs: TCall extends { context: infer TNeeds }
                ? string extends keyof TNeeds
                  ? unknown
                  : TNeeds
                : unknown;
              added: AddedBy<TReturned>;
            }
          : never;
      }
    : [];

type NeedsBehind<TContext, TLayers> = TLayers extends readonly [
  ...infer TOuter,
  { needs: infer TNeeds; added: infer TAdded },
]
  ? NeedsBehind<Without<TContext, TAdded> & TNeeds, TOuter>
  : TContext;

/** A method as its callers see it, behind the middleware of its topics and its API. */
export type Behind<TMethod, TLayers> = TLayers extends readonly []
  ? TMethod
  : TMethod extends Method<infer TName, infer TParams, infer TResult, infer TError, infer TContext>
    ? Method<TName, TParams, Promise<Awaited<TResult>>, TError, NeedsBehind<TContext, TLayers>>
    : never;
