import { collectSecurity } from '../call/method-middleware.js';
import type { ApiDefinition, Dispatch } from '../call/mounted.types.js';
import type { Validators } from '../compile/precompiled.js';
import type { AnyMiddleware, Layers } from '../declare/middleware.types.js';
import type { RouteErrors } from '../declare/route-errors.types.js';
import type { AnySetup, Setup } from '../declare/setup.types.js';
import { checkTopics, checkUse, type Topics } from '../declare/topic.js';
import { checkTranslations, type Translations } from '../declare/translations.js';
import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import type { Observer } from '../observe/observer.types.js';
import { checkObservers } from '../observe/observers.js';
import type { Spec } from '../specs/spec.types.js';
import type { UnknownParams } from '../specs/to-node.js';
import { isPromise } from '../values/type-guards.js';
import type { AnyApi, Api, CheckedSetup, NeedsOfNamed, OpenOptions } from './api.types.js';
import { composeReady, composeSetup, composeTranslations } from './compose.js';
import { dispatch } from './dispatch.js';
import { errorTestOf } from './is-error.js';
import { mount } from './mount.js';
import type { Lenient, NamedMethods, NameTree } from './names.types.js';
import { openApi } from './open.js';
import { checkRouteErrors, refuseAmbiguousRoutes } from './routes.js';
import { toSafeResult } from './safe-result.js';
import { callSibling } from './siblings.js';
import { TRANSACTIONS } from './transactions.js';

export interface ApiOptions<
  TTopics = Topics,
  TSeparator extends string = string,
  TUnknown extends UnknownParams = UnknownParams,
  TUse = readonly AnyMiddleware[] | undefined,
  TSetup = unknown,
  TEnv = Setup['env'],
  TErrorSpec = Spec | undefined,
> {
  /** The name that `mcbain describe` shows. */
  readonly name: string;
  readonly version?: string;
  /** The first line is the summary; the rest is Markdown. */
  readonly description?: string;
  /** What joins the names of topics and methods. The default is `.`. */
  readonly separator?: TSeparator;
  /** What happens to a parameter that a method does not declare. The default is `reject`. */
  readonly unknownParams?: TUnknown;
  /** `false` turns result checks off. Parameters are always checked. */
  readonly checkReturns?: boolean;
  /** Middleware for every method, outermost first. */
  readonly use?: TUse;
  /** The module that `mcbain compile` wrote, for runtimes that forbid `eval`, as a strict CSP does. */
  readonly validators?: Validators;
  readonly topics: TTopics;
  /**
   * Makes the part of the context that outlives a call, such as a database connection. Each server
   * and command runs it once, before its first call. A Fetch handler passes on its further arguments.
   */
  setup?(setup: Setup<TEnv>, ...hostArguments: unknown[]): TSetup | PromiseLike<TSetup>;
  /** Says whether the API can take calls, as by asking its database. `/health.json` is 503 unless it gives `true`. */
  ready?(context: NoInfer<TSetup>): boolean | PromiseLike<boolean>;
  /** Each is told of every call once it is over, failed and refused ones too. */
  readonly observers?: readonly Observer[];
  /** How errors look on declared routes. Without it they are problems (RFC 9457), as elsewhere. */
  readonly routeErrors?: RouteErrors<TErrorSpec>;
  /** Help, manuals and errors in other languages: one catalogue for each, keyed by the English text. */
  readonly translations?: Translations;
}

const OPTIONS = [
  'name',
  'version',
  'description',
  'separator',
  'unknownParams',
  'checkReturns',
  'use',
  'validators',
  'topics',
  'setup',
  'ready',
  'observers',
  'routeErrors',
  'translations',
];

function defineApi(options: ApiOptions): ApiDefinition {
  checkKeys('createApi', 'option', options, OPTIONS);
  const { name, version, description, separator = '.', unknownParams = 'reject' } = options;
  if (typeof name !== 'string' || name === '')
    throwDefinitionError('createApi', 'give the API a name.');
  const where = `API ${name}`;
  for (const [what, text] of Object.entries({ version, description, separator })) {
    if (text !== undefined) checkType(where, what, text, 'string');
  }
  if (separator === '') throwDefinitionError(where, 'the separator cannot be empty.');
  if (!['reject', 'strip', 'keep'].includes(unknownParams)) {
    throwDefinitionError(where, "unknownParams must be 'reject', 'strip' or 'keep'.");
  }
  if (isPromise(options.topics))
    throwDefinitionError(where, 'topics is a promise. Await it first.');
  checkTopics(where, options.topics);
  const { checkReturns = true, use = [], validators, setup, ready, observers = [] } = options;
  if (validators !== undefined && typeof validators?.version !== 'number') {
    throwDefinitionError(
      where,
      'validators must be the default export of a module that mcbain compile wrote.',
    );
  }
  checkType(where, 'checkReturns', checkReturns, 'boolean');
  checkUse(where, use);
  if (setup !== undefined) checkType(where, 'setup', setup, 'function');
  if (ready !== undefined) checkType(where, 'ready', ready, 'function');
  checkObservers(where, observers);
  const { routeErrors, translations } = options;
  if (translations !== undefined) checkTranslations(where, translations);
  if (routeErrors !== undefined) checkRouteErrors(where, routeErrors);

  const api: ApiDefinition = {
    name,
    version,
    description,
    separator,
    unknownParams,
    checkReturns,
    use,
    validators,
    setup: setup as AnySetup | undefined, // only its author knows what is in `env`
    ready,
    observers: [...observers],
    routeErrors,
    translations,
    securitySchemes: {},
    callSibling,
    transactions: undefined,
    topics: [],
    methods: new Map(),
  };
  api.topics.push(...mount(api, options.topics));
  api.setup = composeSetup(name, api.setup, api.topics);
  api.ready = composeReady(ready, api.topics);
  api.translations = composeTranslations(translations, api.topics);
  for (const { method } of api.methods.values())
    if (method.undoable) api.transactions = TRANSACTIONS;
  refuseAmbiguousRoutes(api);
  api.securitySchemes = collectSecurity(api);
  return api;
}

export function isApi(value: unknown): value is AnyApi {
  return typeof value === 'object' && value !== null && '~api' in value;
}

/**
 * Makes the root of an API from its topics.
 *
 * @example
 * export default createApi({ name: 'MyAPI', topics: { Math: math } });
 */
export function createApi<
  TTopics extends Topics,
  const TSeparator extends string = '.',
  const TUnknown extends UnknownParams = 'reject',
  const TUse extends readonly AnyMiddleware[] | undefined = readonly AnyMiddleware[] | undefined,
  TSetup = unknown,
  TEnv = Setup['env'],
  const TErrorSpec extends Spec | undefined = undefined,
>(
  options: ApiOptions<TTopics, TSeparator, TUnknown, TUse, TSetup, TEnv, TErrorSpec> &
    (unknown extends TSetup
      ? unknown
      : CheckedSetup<TSetup, NeedsOfNamed<NamedMethods<TTopics, TSeparator, Layers<TUse>>>>),
): Api<
  {
    [TNamed in NamedMethods<TTopics, TSeparator, Layers<TUse>> as TNamed extends {
      name: infer TName extends string;
    }
      ? TName
      : never]: TNamed extends { method: infer TMethod }
      ? TUnknown extends 'reject'
        ? TMethod
        : Lenient<TMethod>
      : never;
  },
  TSetup,
  NameTree<TTopics, TSeparator>
> {
  const api = defineApi(options as unknown as ApiOptions); // whatever `env` and `routeErrors` hold
  const { name } = api;
  const call: Dispatch = (method, params, callOptions) =>
    dispatch(api, method, params, callOptions);
  const safeCall: Dispatch = (method, params, callOptions) =>
    toSafeResult(() => call(method, params, callOptions));
  const open = (given?: OpenOptions): Promise<object> => openApi(api, given);
  // These functions take any name and check it; the interface narrows that for the compiler.
  return {
    name,
    call,
    safeCall,
    isError: errorTestOf(api),
    dispatch: call,
    open,
    '~api': api,
  } as never;
}
