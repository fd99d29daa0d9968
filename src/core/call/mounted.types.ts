import type { Validators } from '../compile/precompiled.js';
import type { CallOptions } from '../declare/call.types.js';
import type { AnyMethod, ErrorDefinition, MethodDefinition } from '../declare/method.types.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import type { RouteErrors } from '../declare/route-errors.types.js';
import type { SecurityScheme } from '../declare/security.js';
import type { AnySetup } from '../declare/setup.types.js';
import type { Translations } from '../declare/translations.js';
import type { Observer } from '../observe/observer.types.js';
import type { UnknownParams } from '../specs/to-node.js';
import type { CallScope } from './scope.js';

export type Runner = (params: unknown, scope: CallScope) => unknown;

/** `api.call` without its types. */
export type Dispatch = (name: unknown, params?: unknown, options?: CallOptions) => unknown;

/** A method at its place in an API. */
export interface MountedMethod {
  /** The full name. */
  readonly name: string;
  readonly method: MethodDefinition;
  readonly topic: MountedTopic;
  readonly api: ApiDefinition;
  /** The same method in its own API, if that is a topic of this one. */
  readonly inner?: MountedMethod | undefined;
  /** Where each method of that inner API is in this one. */
  readonly mounts?: ReadonlyMap<MountedMethod, MountedMethod>;
  /** Created lazily on the first call, so that an unused method costs little. */
  run: Runner | undefined;
  /** For sibling calls, by the number of middleware that the caller has already passed. */
  innerRunners?: Runner[];
  /** The errors that the method and its middleware declare, once it has failed with one. */
  errors?: readonly ErrorDefinition[];
}

/** A topic at its place in an API. */
export interface MountedTopic {
  readonly key: string;
  readonly name: string;
  /** The names of the topics around it and its own, joined by the separator. */
  readonly fullName: string;
  readonly description: string | undefined;
  readonly parent: MountedTopic | undefined;
  /** The middleware of the API, of the topics around this one, and its own. */
  readonly use: readonly AnyMiddleware[];
  /** The inner APIs with a `setup` that it lies in: the key of what that made, and the place in `use` where the API begins. */
  readonly setups: readonly { readonly key: symbol; readonly at: number }[];
  /** The API that this topic is, if it is one. */
  readonly inner?: { readonly api: ApiDefinition; readonly key: symbol };
  readonly methods: MountedMethod[];
  readonly topics: MountedTopic[];
}

export interface Transactions {
  onUndo(
    caller: MountedMethod,
    target: string | AnyMethod,
    params: unknown,
    scope: CallScope,
  ): Promise<void>;
  /** Runs a whole call in a transaction, which the end of the call commits or rolls back. */
  aroundCall(mounted: MountedMethod, run: Runner): Runner;
  /** Rolls back what a callback has recorded before its middleware hears of a failure. */
  insideMiddleware(mounted: MountedMethod, run: Runner): Runner;
}

export interface ApiDefinition {
  /** Set only if the API has an undoable method, so that other APIs have no overhead. */
  transactions: Transactions | undefined;
  readonly name: string;
  readonly version: string | undefined;
  readonly description: string | undefined;
  readonly separator: string;
  readonly unknownParams: UnknownParams;
  readonly topics: MountedTopic[];
  readonly methods: Map<unknown, MountedMethod>;
  readonly checkReturns: boolean;
  /** In a bundle, `runCli` puts in those that `mcbain bundle` compiled. */
  validators: Validators | undefined;
  readonly use: readonly AnyMiddleware[];
  setup: AnySetup | undefined;
  /** Gets what `setup` made. */
  ready: ((context: object) => unknown) | undefined;
  /** Set on the definition that an opened API gives to a server. Its `setup` only returns what is open. */
  readonly isOpened?: true;
  readonly observers: readonly Observer[];
  readonly routeErrors: RouteErrors | undefined;
  translations: Translations | undefined;
  /** What its middleware declares, by name. */
  securitySchemes: Readonly<Record<string, SecurityScheme>>;
  /** Set only for a method that runs without an API. It mounts a sibling that no topic lists. */
  adopt?: (method: AnyMethod) => MountedMethod;
  /** Injected to avoid an import cycle: a running method needs it, and it runs methods. */
  readonly callSibling: (
    caller: MountedMethod,
    target: string | AnyMethod,
    params: unknown,
    scope: CallScope,
  ) => unknown;
}
