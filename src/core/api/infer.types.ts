/** The types of one method, for code that passes its parameters, result or errors around. */
import type { AnyMethod } from '../declare/method.types.js';
import type { CallError } from './api.types.js';

type Source = { readonly '~types': { methods: unknown } } | AnyMethod;

type NameIn<TSource> = TSource extends { readonly '~types': { methods: infer TMethods } }
  ? keyof TMethods
  : never;

type MethodIn<TSource, TName> = TSource extends { readonly '~types': { methods: infer TMethods } }
  ? Extract<TMethods[TName & keyof TMethods], AnyMethod>
  : Extract<TSource, AnyMethod>;

/**
 * The parameters that a caller gives.
 *
 * @example
 * type Rename = ParamsOf<typeof api, 'posts.rename'>; // or ParamsOf<typeof rename>
 */
export type ParamsOf<
  TSource extends Source,
  TName extends NameIn<TSource> = NameIn<TSource>,
> = MethodIn<TSource, TName>['~types']['params'];

/** The result that a caller gets, once it is awaited. It takes the same arguments as `ParamsOf`. */
export type ResultOf<
  TSource extends Source,
  TName extends NameIn<TSource> = NameIn<TSource>,
> = Awaited<MethodIn<TSource, TName>['~types']['result']>;

/** The union of errors that `safeCall` can return. It takes the same arguments as `ParamsOf`. */
export type ErrorOf<
  TSource extends Source,
  TName extends NameIn<TSource> = NameIn<TSource>,
> = CallError<MethodIn<TSource, TName>>;
