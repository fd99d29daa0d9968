/**
 * The compiler reads the arguments of `api.call(name, params)` once before it has settled `name`,
 * against both branches of `ParamsIn`. If the true branch showed it the parameters of
 * every method, it would search that union for each key of each call, which takes quadratic time.
 * So that branch hides them behind `infer`, and the false branch gives these hints. They only guide
 * inference inside the arguments, as in `{ items: rows.map(() => ({ kind: 'book' })) }`.
 */
import type { Typed } from '../declare/method.types.js';

type Hint<TKey, TValue> = { key: TKey; value: TValue };

type Empty = Record<never, never>;

/** In a union, `string` and `number` would absorb the literals of another method's key. These do not. */
type Unabsorbing<TValue> = string extends TValue
  ? (string & Empty) | (unknown extends TValue ? never : Exclude<TValue, string>)
  : number extends TValue
    ? (number & Empty) | Exclude<TValue, number>
    : TValue;

type DeclaredKey<TParams> = string extends keyof TParams
  ? keyof { [TKey in keyof TParams as string extends TKey ? never : TKey]: unknown }
  : keyof TParams;

type HintsOf<TParams, TKey = DeclaredKey<TParams>> = TKey extends keyof TParams
  ? Hint<TKey, Unabsorbing<TParams[TKey]>>
  : never;

/** A method with signatures has a union of parameters. */
type HintsOfEach<TParams> = TParams extends unknown ? HintsOf<TParams> : never;

type HintsOfMethod<TMethod> = TMethod extends Typed
  ? HintsOfEach<TMethod['~types']['params']>
  : never;

/** One object with all the keys. */
type Merged<THints extends Hint<PropertyKey, unknown>> = {
  [THint in THints as THint['key']]: THint['value'];
};

export type ParamHints<TMethods> = Merged<HintsOfMethod<TMethods[keyof TMethods]>>;
