/** Middleware that describes itself, for the manual and for the types of its callers. */
import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import type { Spec } from '../specs/spec.types.js';
import { isHash } from '../values/type-guards.js';
import { checkSpec } from './check-spec.js';
import { declareError } from './declared-error.js';
import type { ErrorDefinition } from './method.types.js';
import type {
  AnyMiddleware,
  DeclaredErrors,
  DescribedMiddleware,
  FailuresOf,
  GuardCall,
  MiddlewareAbout,
  MiddlewareMaker,
  Next,
  Throws,
} from './middleware.types.js';
import { HTTP_TOKEN } from './names.js';
import { checkSecurity, type SecurityScheme } from './security.js';

/** What `middleware()` was told, checked. */
export interface MiddlewareDefinition {
  readonly errors: readonly ErrorDefinition[];
  /** A caller must satisfy one of these. */
  readonly security: Readonly<Record<string, SecurityScheme>>;
  readonly optional: boolean;
  readonly runs: MiddlewareAbout['runs'];
  readonly headers: Readonly<Record<string, Spec>>;
}

export function runsOf(layer: AnyMiddleware): MiddlewareAbout['runs'] {
  return (layer as { '~middleware'?: MiddlewareDefinition })['~middleware']?.runs; // set below
}

function checkHeaders(headers: unknown): void {
  if (!isHash(headers))
    throwDefinitionError(
      'middleware()',
      "headers must be an object, such as { 'X-Org': 'string' }.",
    );
  for (const [name, spec] of Object.entries(headers)) {
    if (!HTTP_TOKEN.test(name))
      throwDefinitionError('middleware()', `${JSON.stringify(name)} is not the name of a header.`);
    // As a nested spec, its rules may have a description.
    checkSpec(`Header ${name} of middleware()`, spec, new Map());
  }
}

/** The definitions of those layers that `middleware()` made, in order. */
export function describedLayers(layers: readonly AnyMiddleware[]): MiddlewareDefinition[] {
  return layers.flatMap((layer) =>
    '~middleware' in layer ? [layer['~middleware'] as MiddlewareDefinition] : [],
  ); // set below
}

function define(about: MiddlewareAbout): MiddlewareDefinition {
  checkKeys('middleware()', 'key', about, ['throws', 'security', 'optional', 'runs', 'headers']);
  const { throws = {}, security = {}, optional = false, runs, headers = {} } = about;
  if (runs !== undefined && runs !== 'once' && runs !== 'each')
    throwDefinitionError('middleware()', "runs must be 'once' or 'each'.");
  checkHeaders(headers);
  if (!isHash(throws))
    throwDefinitionError(
      'middleware()',
      'throws must be an object, such as { Unauthorized: { status: 401 } }.',
    );
  checkSecurity(security);
  checkType('middleware()', 'optional', optional, 'boolean');
  if (optional && Object.keys(security).length === 0)
    throwDefinitionError(
      'middleware()',
      'optional says that security may be left out, so it needs security.',
    );
  const errors = Object.entries<Throws[string]>(throws).map(([code, options]) =>
    declareError('middleware()', [], code, options),
  );
  return { errors, security: { ...security }, optional, runs, headers: { ...headers } };
}

/**
 * Makes middleware that declares its errors and its security schemes. Each method behind it then
 * has them, in its types and in its manual.
 *
 * @example
 * const signedIn = middleware(
 *   { security: { token: { type: 'http', scheme: 'bearer' } }, throws: { Unauthorized: { status: 401 } } },
 *   (call, next) => {
 *     const user = userOf(call.headers.get('authorization')) ?? call.fail('Unauthorized');
 *     return next({ context: { user } });
 *   },
 * );
 */
export function middleware<
  TReturned,
  TNeeds = unknown,
  const TThrows extends Throws = Record<never, never>,
  TParams = unknown,
>(
  about: MiddlewareAbout<TThrows>,
  run: (call: GuardCall<TNeeds, TParams, FailuresOf<TThrows>>, next: Next) => TReturned,
): DescribedMiddleware<TNeeds, TReturned, FailuresOf<TThrows>, DeclaredErrors<TThrows>, TParams> {
  if (typeof about === 'function')
    throwDefinitionError(
      'middleware()',
      'the first argument describes it: middleware({ throws, security }, fn).',
    );
  const definition = define(about);
  checkType('middleware()', 'the second argument', run, 'function');
  // A function of its own, since one `run` may be described in several ways. `~types` has no value.
  return Object.assign(run.bind(undefined), { '~middleware': definition }) as never;
}

/**
 * `middleware`, for one that needs `TNeeds` in the context, or as a guard `TParams` among the parameters.
 * Its `call` then needs no annotation, which would leave `call.fail` untyped.
 *
 * @example
 * middleware.context<{ db: Db }>()({ throws: { Unauthorized: { status: 401 } } }, (call, next) => …);
 */
middleware.context = <TNeeds, TParams = unknown>(): MiddlewareMaker<TNeeds, TParams> => middleware;
