/** What methods ask of their caller's context, once `setup` has made a part of it. */
import type { Typed } from '../declare/method.types.js';
import type { Flat } from '../specs/spec.types.js';
import type { IsUnknown } from '../values/strictness.types.js';

export type GivenKeys<TNeeds, TGiven> = {
  [TKey in keyof TNeeds & keyof TGiven]: TGiven[TKey] extends TNeeds[TKey] ? TKey : never;
}[keyof TNeeds & keyof TGiven];

/** What a caller must still give of a context once `setup` has made `TGiven`. It may replace the rest. */
export type Remaining<TNeeds, TGiven> = true extends IsUnknown<TNeeds> | IsUnknown<TGiven>
  ? TNeeds
  : Flat<
      Omit<TNeeds, GivenKeys<TNeeds, TGiven>> & Partial<Pick<TNeeds, GivenKeys<TNeeds, TGiven>>>
    >;

/** Marks a method of an API that is a topic of another. `TNeeds` is what its own API's `setup` leaves to be given. */
export interface OfInnerApi<TNeeds> {
  readonly '~needs': TNeeds;
}

/** What a method needs from its API's `setup` and its caller together. */
export type NeedsOnceOpen<TMethod> =
  TMethod extends OfInnerApi<infer TNeeds>
    ? TNeeds
    : TMethod extends Typed
      ? TMethod['~types']['context']
      : unknown;
