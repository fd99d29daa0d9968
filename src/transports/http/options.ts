import { checkKeys, checkType, throwDefinitionError } from '../../core/errors/declaring.js';
import { checkCloseTimeout } from '../../core/lifecycle/shutdown.js';
import { MAX_DEPTH } from '../../core/values/limits.js';
import type { IsUnknown } from '../../core/values/strictness.types.js';
import type { CallInfo, LogOption } from '../../endpoint/call-info.js';
import { DEFAULT_NESTING } from '../../endpoint/input/parse-json.js';
import { DEFAULT_BATCH } from '../../endpoint/wire-format.js';
import { checkToolOptions, TOOL_OPTIONS } from '../mcp-protocol/options.js';
import { checkSignIn, type HttpToolOptions } from '../mcp-protocol/sign-in-options.js';
import { type Cors, checkCors, checkList } from './guards/cors.js';
import { checkMounts, type Mount, type StaticOptions } from './mounts/options.js';

export interface Limits {
  /** The bytes in a request's body. The default is 1 MiB. */
  readonly body: number;
  /** The bytes in a multipart form with files, or in a whole body that is taken as bytes. The default is 32 MiB. */
  readonly upload?: number;
  /** The bytes in a body that a method takes as a `ReadableStream`. The default is 1 GiB. */
  readonly stream?: number;
  /** The bytes of all the bodies that are held at once. Further requests get 503. The default is four times the larger of `upload` and `body`, and at least 128 MiB. */
  readonly buffered?: number;
  /** The calls in flight, open streams included. Further ones get 503. By default there is no limit. */
  readonly calls?: number;
  /** The calls in a JSON-RPC batch. The default is 100. */
  readonly batch?: number;
  /** How deep arrays and hashes may nest in the parameters. The default is 64. */
  readonly nesting: number;
  /** The milliseconds that a request may take to arrive. The default is 30,000. */
  readonly timeout: number;
}

/** A Fetch handler also passes its further arguments, such as a Worker's `env`. */
type MakeContext<TRequest, TContext> = (
  request: TRequest,
  // biome-ignore lint/suspicious/noExplicitAny: only the runtime's user knows their types
  ...further: any[]
) => TContext | Promise<TContext>;

/** `TRequest` is a Fetch `Request`, or Node's `IncomingMessage`. `TSetup` is what the API's `setup` makes. */
export interface HttpOptions<TRequest, TSetup = unknown> {
  /** What every path starts with, such as `/api`. */
  readonly basePath?: string;
  /** Becomes `call.context`, on top of what `setup` made. A function may throw one of mcbain's errors to refuse the request. */
  readonly context?: MakeContext<TRequest, object> | Readonly<Record<string, unknown>>;
  /** Receives each fault that the caller sees as a bare 500, with secrets redacted. The default is `console.error`. */
  readonly onError?: (error: unknown, request: TRequest, call: CallInfo) => unknown;
  /** Picks the host's own errors, such as that of Next's `redirect()`. A handler or a listener rejects with them. */
  readonly rethrow?: (error: unknown) => boolean;
  /** Receives what methods write to `call.log`, with secrets redacted. A function makes a logger for each call. */
  readonly log?: LogOption;
  /** Sends `call.id` back as `X-Request-Id`, with every answer. */
  readonly requestId?: boolean;
  /** Also serves the methods that are `.internal()`. */
  readonly internal?: boolean | undefined;
  /** `false` turns off the reference page, the manifest, the OpenAPI document and completion. */
  readonly docs?: boolean;
  /** Says who may use those. Only `true`, or a promise of it, lets a request in. */
  readonly guardDocs?: (request: TRequest) => boolean | Promise<boolean>;
  /** Also answers JSON-RPC 2.0 at `POST /rpc.json`, which a client with `batch: true` needs. */
  readonly jsonRpc?: boolean;
  /** Also answers AI agents at `/mcp`, by the Model Context Protocol. An object chooses what they get. */
  readonly mcp?: boolean | HttpToolOptions;
  /** `false` serves only the declared routes, so that nothing reaches a method by its name. */
  readonly defaultAddresses?: boolean | undefined;
  /** Fetch handlers beside the API, by path, such as `/auth`. A path starts at the root, not at `basePath`. */
  readonly mount?: Readonly<Record<string, Mount<TSetup>>> | undefined;
  /** Also serves the files in a folder, from the root. Not for `createHandler`. */
  readonly static?: StaticOptions | undefined;
  /** Compresses replies with Brotli or gzip. Not for `createHandler`. */
  readonly compress?: boolean | undefined;
  /** Gives the result of a GET an `ETag`, and answers 304 to a caller that has it already. */
  readonly etag?: boolean | undefined;
  /** The origins whose pages may call, such as `https://app.example.com`, or `*`. An object can allow cookies too. */
  readonly cors?: readonly string[] | Cors;
  /** The names, besides those of loopback, that a Host header may hold. */
  readonly hosts?: readonly string[];
  /** Lets callers name this machine's files, through specs such as `path()`. */
  readonly allowFilesystem?: boolean;
  readonly limits?: Partial<Limits>;
  /** The milliseconds that closing waits for calls in flight, before it aborts them. The default is 30,000. */
  readonly closeTimeout?: number | undefined;
}

/** What an API's `setup` makes. */
export type SetupOf<TApi> = TApi extends { readonly '~types': { setup: infer TSetup } }
  ? TSetup
  : unknown;

type Maker<TRequest, TContext> = MakeContext<TRequest, TContext> | TContext;

/** The options, with a `context` that gives what the API's methods ask for. */
export type OptionsArgument<TOptions, TRequest, TContext> =
  IsUnknown<TContext> extends true
    ? [options?: TOptions]
    : Record<never, never> extends TContext
      ? [options?: Omit<TOptions, 'context'> & { readonly context?: Maker<TRequest, TContext> }]
      : [options: Omit<TOptions, 'context'> & { readonly context: Maker<TRequest, TContext> }];

const DEFAULTS: Required<Limits> = {
  body: 2 ** 20,
  upload: 2 ** 25,
  stream: 2 ** 30,
  calls: 2 ** 30,
  batch: DEFAULT_BATCH,
  nesting: DEFAULT_NESTING,
  timeout: 30_000,
  buffered: 2 ** 27, // last, so that a wrong `body` or `upload` is named first
};
const HIGHEST: Required<Limits> = {
  body: 2 ** 28,
  upload: 2 ** 30,
  stream: 2 ** 50,
  buffered: 2 ** 40,
  calls: 2 ** 30,
  batch: 10_000,
  nesting: MAX_DEPTH,
  timeout: 2 ** 31 - 1,
};
const TYPES = {
  basePath: 'string',
  onError: 'function',
  rethrow: 'function',
  guardDocs: 'function',
  docs: 'boolean',
  jsonRpc: 'boolean',
  requestId: 'boolean',
  internal: 'boolean',
  compress: 'boolean',
  etag: 'boolean',
  defaultAddresses: 'boolean',
  allowFilesystem: 'boolean',
} as const;

export const HTTP_OPTIONS = [
  ...Object.keys(TYPES),
  'context',
  'log',
  'cors',
  'hosts',
  'limits',
  'mcp',
  'mount',
  'static',
  'closeTimeout',
];

function checkMcp(where: string, { mcp = false, docs, internal }: HttpOptions<never>): void {
  if (mcp && docs === false)
    throwDefinitionError(
      where,
      'mcp (--mcp) lists the methods, which docs: false (--hide-docs) is to hide. To show them to some callers, use guardDocs.',
    );
  if (typeof mcp === 'boolean') return;
  checkKeys(`${where}: mcp`, 'option', mcp, [...TOOL_OPTIONS, 'signIn']);
  checkSignIn(`${where}: mcp`, mcp);
  checkToolOptions(`${where}: mcp`, mcp);
  if (mcp.internal && !internal)
    throwDefinitionError(
      where,
      'mcp.internal needs internal: true, since /mcp offers only what its server does. For agents alone, use createMcpHandler.',
    );
}

export function checkOptions(
  where: string,
  options: HttpOptions<never>,
  known = HTTP_OPTIONS,
): void {
  checkKeys(where, 'option', options, known);
  for (const [name, type] of Object.entries(TYPES)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined) checkType(where, name, value, type);
  }
  const { cors = [], hosts = [], limits = {} } = options;
  checkCloseTimeout(where, options.closeTimeout);
  checkMcp(where, options);
  if (options.defaultAddresses === false && (options.jsonRpc || options.mcp))
    throwDefinitionError(
      where,
      `${options.mcp ? 'mcp (--mcp)' : 'jsonRpc (--json-rpc)'} calls methods by name, which defaultAddresses: false (--routes-only) is to prevent. Give it a server of its own.`,
    );
  if (options.mount !== undefined) checkMounts(where, options.mount);
  checkCors(where, cors);
  checkList(where, 'hosts', hosts);
  checkKeys(where, 'limit', limits, Object.keys(DEFAULTS));
  for (const [name, value] of Object.entries(limitsOf(options))) {
    const highest = Reflect.get(HIGHEST, name);
    if (!Number.isInteger(value) || value < 1 || value > highest)
      throwDefinitionError(where, `limits.${name} must be a whole number from 1 to ${highest}.`);
  }
}

export function limitsOf({ limits = {} }: HttpOptions<never>): Required<Limits> {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  const all: Required<Limits> = { ...DEFAULTS, ...Object.fromEntries(given) };
  const buffered = limits.buffered ?? Math.max(DEFAULTS.buffered, 4 * all.body, 4 * all.upload);
  return { ...all, buffered };
}

/** Whether errors must keep the API's names from callers who may not read its description. */
export const hidesNames = ({ docs, guardDocs }: HttpOptions<never>): boolean =>
  docs === false || guardDocs !== undefined;

/** Such as `/api`, or empty. */
export function basePathOf({ basePath = '' }: HttpOptions<never>): string {
  return new URL(basePath.replace(/^\/*/, 'http://host/')).pathname.replace(/\/+$/, '');
}
