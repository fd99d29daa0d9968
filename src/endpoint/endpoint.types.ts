import type { CallOptions } from '../core/declare/call.types.js';
import type { Answer, Question } from '../core/declare/completion.types.js';
import type { AnySetup } from '../core/declare/setup.types.js';
import type { Translations } from '../core/declare/translations.js';
import type { Shutdown, ShutdownOptions } from '../core/lifecycle/shutdown.js';
import type { Observer } from '../core/observe/observer.types.js';
import type { Journal } from '../core/undo/undo.types.js';
import type { MakeReady } from '../core/values/json-ready.js';
import type { Manifest, MethodManifest, ParamManifest } from '../manifest/manifest.types.js';
import type { Decoding } from '../manifest/values/decode.js';
import type { EndpointCall } from './call.js';
import type { CallInfo, LogOption } from './call-info.js';
import type { Failure } from './errors/problems.js';
import type { HealthCheck } from './health.js';
import type { Offer } from './offer.js';
import type { Download } from './output/download.js';
import type { Places } from './overload.js';
import type { Resources } from './resources.js';
import type { Secrets } from './secrets/secrets.js';
import type { Target } from './targets.js';
import type { Problem } from './wire-format.js';

/** What an API says about itself. */
export interface Description {
  readonly isRemote: boolean;
  /** The manifest, in which a method may lack its specs. A large API is slow to describe whole. */
  readonly outline: Manifest;
  manifest(): Manifest;
  /** The JSON that `routeErrors.format` makes of a problem. Only a local API has it, and it may throw. */
  readonly formatRouteError?: ((problem: Problem) => string) | undefined;
}

/** What runs the calls: an API in this process, or one behind a server. Only the endpoint uses it. */
export interface Backend extends Description {
  /** Only a local API has these. */
  readonly setup?: AnySetup | undefined;
  readonly ready?: ((context: object) => unknown) | undefined;
  readonly observers?: readonly Observer[];
  /** One method of the outline, whole, or undefined for a name that is no method's. */
  method(fullName: string): MethodManifest | undefined;
  /** The result may be a promise, and that of a stream is an async iterable. */
  call(fullName: string, params: unknown, call: EndpointCall): unknown;
  /** Whether mcbain made an error for a call of this method, so that the method's types fit it. */
  declares?(error: unknown, fullName: string): boolean;
  /** Whether the error of a remote call shows that its method has not started. */
  provesNotRun?(error: unknown): boolean;
  /** What prepares the results of a method for JSON, if it has one of its own. */
  makeReadyFor?(fullName: string): MakeReady;
  /** Asks a parameter's own completer. */
  complete(question: Question, call: EndpointCall): Promise<Answer>;
}

/** Who the callers are, and what their front end adds. By default they are strangers. */
export interface Policy extends Offer {
  /** What observers are told, such as `http`. */
  readonly transport: string;
  /** What `setup` is given. By default, the process's environment. */
  readonly env?: object | undefined;
  /** The front end's own, beside those of the API. */
  readonly observers?: readonly Observer[] | undefined;
  /** They run this process, as on a command line. They may call any method, and are shown faults. */
  readonly isTrusted?: boolean | undefined;
  /** Strangers may name this machine's files, through specs such as `path()`. */
  readonly allowFilesystem?: boolean | undefined;
  /** They may not read the API's description, so an error suggests no names either. */
  readonly hidesNames?: boolean | undefined;
  /** The API is behind another server, so that no answer from it is a 502 or a 504, and no hidden fault. */
  readonly isGateway?: boolean | undefined;
  /** Errors come in the language of the caller's `Accept-Language`. A command line translates as it prints. */
  readonly translations?: Translations | undefined;
  /** The calls that may be in flight. Further ones are refused. */
  readonly maxCalls?: number | undefined;
  /** How deep arrays and hashes may nest in JSON from a caller. */
  readonly maxNesting?: number | undefined;
  /** The milliseconds that a gateway waits for a worker to answer a method. With 0, it waits for ever. */
  readonly deadline?: ((method: MethodManifest) => number) | undefined;
  /** The milliseconds that closing waits for calls in flight, before it aborts them. */
  readonly closeTimeout?: number | undefined;
}

/** What the calls of one endpoint share. */
export interface EndpointState {
  readonly backend: Backend;
  readonly policy: Policy;
  /** Only an API with `setup` has them. */
  readonly resources: Resources | undefined;
  readonly shutdown: Shutdown;
  readonly places: Places;
  readonly observers: readonly Observer[];
  /** Finds a method that is on offer, or throws. */
  find(fullName: string): Target;
  /** Finds a method that is on offer or not, as a sibling may be. */
  findAny(fullName: string): Target;
  isOffered(fullName: string): boolean;
}

/** The texts or the files of each name. */
export type Fields = ReadonlyMap<string, readonly (string | Blob)[]>;

/** The parameters that a route takes from a header, a cookie, or the query beside a body. */
export interface PlacedFields {
  /** All such parameters, given or not. No other part of the input may have them. */
  readonly params: readonly ParamManifest[];
  readonly fields: Fields;
  readonly skipsBlanks: boolean;
}

/** A stream among the parameters, which lasts only as long as its call. */
export interface StreamedInput {
  /** Fails the reads of the stream. */
  abort(reason: unknown): void;
  /** Drops what has not been read. */
  end(): void;
}

/** The parameters, in the form in which the transport received them. */
export type Input = {
  /** Those in a route's path, which nothing else can override. */
  readonly path?: Fields | undefined;
  readonly placed?: PlacedFields;
  readonly streamed?: StreamedInput;
  /** Whether the transport has put uploaded files among them. */
  readonly hasFiles?: boolean;
  /** Those that came as JSON parts of a form, already parsed. */
  readonly json?: Readonly<Record<string, unknown>>;
} & (
  | /** JSON in UTF-8. No bytes stand for no parameters. */
  { readonly format: 'bytes'; readonly bytes: Uint8Array }
  /** JSON that is already parsed. */
  | { readonly format: 'json'; readonly params: unknown }
  /** Named texts. In a `form`, a field that was left blank counts as absent. */
  | { readonly format: 'fields' | 'form'; readonly fields: Fields }
  /** A hash in which any part may be `Text`, as from a command line. */
  | ({ readonly format: 'text'; readonly params: unknown } & Omit<Decoding, 'root'>)
  /** Values that already have their types. */
  | { readonly format: 'values'; readonly params: unknown }
);

/** What the endpoint needs in order to explain an error. */
export interface Caller extends Pick<CallOptions, 'headers'> {
  /** Aborts when the caller gives up. It is read only on demand, so it may be a costly getter. */
  readonly signal?: AbortSignal | undefined;
  /** `call.id`, where the transport makes it. It too is read only on demand. */
  readonly id?: string | undefined;
  /** Over HTTP, the path as it is declared. It too is read only on demand. */
  readonly route?: string | undefined;
  /** Collects the secrets of the call, for a front end that prints messages of its own. */
  readonly secrets?: Secrets | undefined;
  /** What observers are told, where one endpoint serves several transports. */
  readonly transport?: string | undefined;
  /** It is one of mcbain's clients, which are told of an error that the method's types may not fit. */
  readonly isOwnClient?: boolean | undefined;
  /** Results, items and the data of errors are written in the native form. */
  readonly isNative?: boolean | undefined;
  /** The status to give in place of an error's own, by its code, as on a declared route. */
  readonly statuses?: Readonly<Record<string, number>> | undefined;
  /** Picks the errors that the transport will throw to its host. They are no faults. */
  readonly rethrow?: ((error: unknown) => boolean) | undefined;
  /** Receives each fault that the caller is not shown: a redacted copy, if it holds a secret. */
  onFault?(error: unknown, call: CallInfo): unknown;
}

/** One call from outside. */
export interface Invocation<TResult = never> extends Caller, Omit<CallOptions, 'context'> {
  /** The full name. */
  readonly method: string;
  readonly input: Input;
  /** What a report calls the request, if not by its method, such as `GET /users/:id`. */
  readonly label?: string | undefined;
  /** A server's option `log`, in place of `log`. Its failures are printed, and do not fail the call. */
  readonly serverLog?: LogOption | undefined;
  /** Where undo steps are saved. */
  readonly journal?: Journal | undefined;
  /** The call is a step of a rollback, so it records no undo steps. */
  readonly isReverting?: boolean | undefined;
  /** Asks for the completions of this word, and does not run the method. */
  readonly completing?: Pick<Question, 'keys' | 'word'> | undefined;
  /** What a runtime passed to a Fetch handler after the request. `setup` gets those of the first call. */
  readonly hostArguments?: readonly unknown[] | undefined;
  /** What the method has set as `response.status`, for observers. Reading `response` would make one. */
  readonly status?: number | undefined;
  /** The transport can carry raw bytes. Otherwise a result that is bytes becomes base64 in JSON. */
  readonly takesBytes?: boolean | undefined;
  /** The transport carries the ids of a stream's items, and so takes positions. */
  readonly takesIds?: boolean | undefined;
  /** The caller can take a 304 or a redirect in place of a result, as a plain HTTP request can. */
  readonly takesStatus?: boolean | undefined;
  /** Gets the JSON of the result or of an item, with its id, and throws if it cannot be sent. The call is then rolled back. */
  checkJson?(json: string, id?: string): void;
  /** Returns the parameters to use in place of the decoded ones, or a promise of them. */
  afterDecode?(params: unknown): unknown;
  /** Returns the front end's context, or a promise of it. */
  context?(params: unknown): unknown;
  /** Wraps the start of the method, for a front end that must watch it. */
  around?(start: () => unknown): unknown;
  /**
   * Takes the result as it is, in place of its JSON. If this throws, the call is rolled back.
   * A stream is best read through `items`, which an abort can end while the stream is quiet.
   */
  deliver?(result: unknown, items?: AsyncIterable<unknown>): TResult | PromiseLike<TResult>;
}

/**
 * The JSON of an item, or its bytes for a transport that takes them. A failure is the last. For a
 * transport that takes ids, `id` is the item's, and an empty text is a position without an item.
 */
export type Step = IteratorResult<string | Uint8Array | Failure, void> & {
  readonly id?: string | undefined;
};

/** The items of a stream. Neither function rejects, and `return` ends the call even before its first item. */
export interface EncodedItems {
  next(): Promise<Step>;
  return(): Promise<Step>;
  [Symbol.asyncIterator](): EncodedItems;
}

/** The JSON of a result, which `undefined` lacks, a stream, or a result that is bytes. */
export type Encoded = string | undefined | EncodedItems | Download;

/** All that a transport knows of an API. */
export interface Endpoint extends Description {
  /** One method of the outline, whole. It throws for a name that is no method's. */
  method(fullName: string): MethodManifest;
  /** The one way in. It never throws or rejects: an error comes back as a `Failure`. */
  invoke<TResult>(
    invocation: Invocation<TResult> & Required<Pick<Invocation<TResult>, 'deliver'>>,
  ): Promise<TResult | Failure>;
  invoke(invocation: Invocation): Promise<Encoded | Failure>;
  /** What the caller may know of an error that a transport met outside `invoke`. */
  explain(error: unknown, caller: Caller, method?: string): Failure;
  /** Tells the API's owner of a fault that a transport met, and that no caller hears of. */
  report(error: unknown, caller: Caller, method?: string): void;
  /** Explains a call that the transport refuses before `invoke`, and tells the observers of it, without the texts in `unlogged`. */
  refuse(method: string, error: unknown, caller: Caller, unlogged?: Secrets): Failure;
  /** Another way in to all or a part of what this one offers. They share the shutdown, and what `setup` made. */
  share(policy: Partial<Policy>): Endpoint;
  /** Throws if `invoke` would refuse a call for overload, so that its body need not be read. */
  checkLoad(): void;
  readonly isReady: HealthCheck;
  /** Whether there is anything to open and to close. */
  readonly hasSetup: boolean;
  /** Runs `setup` now. Otherwise the first call does. */
  open(): Promise<void>;
  /** A transport enters its own work here, such as reading a request, so that closing waits for it. */
  readonly shutdown: Shutdown;
  /** The first half of `close`: ends the calls in flight. Resolves to the number that had to be cut off. */
  drain(options?: { timeout?: number; until?: ShutdownOptions['until'] }): Promise<number>;
  /** Graceful shutdown, and then closes what `setup` opened. With `now`, calls in flight are aborted and left. */
  close(options?: { now?: boolean }): Promise<void>;
  /** The error for a name that is no method's. */
  missing(name: string): Error;
}
