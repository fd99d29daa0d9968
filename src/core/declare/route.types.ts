/** Checks a route while it is typed. A wrong one gets its complaint as the type that was expected. */

export type Verb = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface RouteOptions {
  /** The status of a call that succeeds, from 200 to 399. By default 200, or 204 without a result. */
  readonly status?: number;
}

type PathNames<TPath> = TPath extends `${string}{${infer TName}}${infer TRest}`
  ? (TName extends `+${infer TBare}` ? TBare : TName) | PathNames<TRest>
  : never;

export type CheckedRoute<TRoute extends string, TDeclared> = string extends TRoute
  ? TRoute
  : TRoute extends `${Verb} /${infer TPath}`
    ? [Exclude<PathNames<TPath>, TDeclared>] extends [never]
      ? TRoute
      : `Declare the parameter ${Exclude<PathNames<TPath>, TDeclared>} before .route()`
    : `${Verb} /path`;
