/** The types of one method, for code that passes its parameters, result or errors around. */
import type { AnyMethod } from '../declare/method.types.js';
import type { CallError } from './api.types.js';
import type { CallResult, ParamsIn } from './arguments.types.js';

type Source = { readonly '~types': { methods: unknown } } | AnyMethod;

/** The methods of an API by full name. A lone method is its own only entry. */
type MethodsIn<TSource> = TSource extends { readonly '~types': { methods: infer TMethods } }
  ? TMethods
  : { [_ in symbol]: TSource };

/**
 * The union of an API's full names.
 *
 * @example
 * const logged = <TName extends MethodName<typeof api>>(name: TName, params: ParamsOf<typeof api, TName>) =>
 *   api.call(name, params);
 */
export type MethodName<TApi extends { readonly '~types': { methods: unknown } }> =
  keyof MethodsIn<TApi> & string;

/**
 * The parameters that a caller gives.
 *
 * @example
 * type Rename = ParamsOf<typeof api, 'posts.rename'>; // or ParamsOf<typeof rename>
 */
export type ParamsOf<
  TSource extends Source,
  TName extends keyof MethodsIn<TSource> = keyof MethodsIn<TSource>,
> = ParamsIn<MethodsIn<TSource>[TName], MethodsIn<TSource>>;

/** The result that a caller gets, once it is awaited. It takes the same arguments as `ParamsOf`. */
export type ResultOf<
  TSource extends Source,
  TName extends keyof MethodsIn<TSource> = keyof MethodsIn<TSource>,
> = Awaited<CallResult<MethodsIn<TSource>[TName]>>;

/** The union of errors that `safeCall` can return. It takes the same arguments as `ParamsOf`. */
export type ErrorOf<
  TSource extends Source,
  TName extends keyof MethodsIn<TSource> = keyof MethodsIn<TSource>,
> = CallError<MethodsIn<TSource>[TName]>;
