/** Middleware that describes itself, for the manual and for the types of its callers. */
import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { isHash } from '../values/type-guards.js';
import { declareError } from './declared-error.js';
import type { ErrorDefinition } from './method.types.js';
import type {
  AnyMiddleware,
  DeclaredErrors,
  DescribedMiddleware,
  FailuresOf,
  MiddlewareAbout,
  MiddlewareCall,
  Next,
  Throws,
} from './middleware.types.js';
import { checkSecurity, type SecurityScheme } from './security.js';

/** What `middleware()` was told, checked. */
export interface MiddlewareDefinition {
  readonly errors: readonly ErrorDefinition[];
  /** A caller must satisfy one of these. */
  readonly security: Readonly<Record<string, SecurityScheme>>;
  readonly optional: boolean;
}

/** The definitions of those layers that `middleware()` made, in order. */
export function describedLayers(layers: readonly AnyMiddleware[]): MiddlewareDefinition[] {
  return layers.flatMap((layer) =>
    '~middleware' in layer ? [layer['~middleware'] as MiddlewareDefinition] : [],
  ); // set below
}

function define(about: MiddlewareAbout): MiddlewareDefinition {
  checkKeys('middleware()', 'key', about, ['throws', 'security', 'optional']);
  const { throws = {}, security = {}, optional = false } = about;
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
  return { errors, security: { ...security }, optional };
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
>(
  about: MiddlewareAbout<TThrows>,
  run: (call: MiddlewareCall<TNeeds, FailuresOf<TThrows>>, next: Next) => TReturned,
): DescribedMiddleware<TNeeds, TReturned, FailuresOf<TThrows>, DeclaredErrors<TThrows>> {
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
