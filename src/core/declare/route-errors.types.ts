import type { Problem } from '../errors/problem.types.js';
import type { Infer, Spec } from '../specs/spec.types.js';
import type { IsLeftOut } from '../values/strictness.types.js';

/** How errors look on declared routes, for an API that others have specified. */
export interface RouteErrors<TSpec = Spec | undefined> {
  /** The status to send in place of an error's own, by its code, such as `{ BadRequest: 422 }`. */
  readonly status?: Readonly<Record<string, number>>;
  /** The spec of what `format` returns, for OpenAPI. It is checked as a result is. */
  readonly spec?: TSpec;
  /** Makes the body from the problem that the caller would get, whose `detail` is never missing. It must be synchronous. */
  readonly format?: (
    problem: Problem & { readonly detail: string },
  ) => IsLeftOut<TSpec, Spec> extends true ? unknown : Infer<TSpec, 'input'>;
}
