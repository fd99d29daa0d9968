/** A request to `mcbain/endpoint`, as the inner endpoint sees it. */

import { throwDefinitionError } from '../core/errors/declaring.js';
import { BadRequest } from '../core/errors/errors.js';
import { isHash, isObject, propertyOf } from '../core/values/type-guards.js';
import { fromBase64 } from '../manifest/values/base64.js';
import type { CallInfo, LogOption } from './call-info.js';
import { contextFrom } from './context.js';
import type { Caller, Input, Invocation } from './endpoint.types.js';
import { reportFault } from './errors/reporting.js';
import { fieldsOf } from './input/fields.js';
import { inputOfUpload } from './input/uploads.js';
import type { EndpointOptions, EndpointRequest } from './public.types.js';

export type Hooks = Pick<EndpointOptions, 'onError' | 'rethrow' | 'log'>;

/** Returns undefined for a malformed entry, which `inputOfUpload` refuses. */
function fileOf(entry: unknown): Blob | undefined {
  const { base64, type = '', name } = isHash(entry) ? entry : {};
  const bytes = typeof base64 === 'string' && fromBase64(base64);
  if (!bytes || typeof type !== 'string') return undefined;
  return typeof name === 'string' ? new File([bytes], name, { type }) : new Blob([bytes], { type });
}

/** The tag is read, since the global `FormData` would load Node's `fetch`. */
function inputOf({ params = {}, files }: EndpointRequest): Input {
  if (files !== undefined) {
    const list = Array.isArray(files) ? files : undefined;
    const paths = list?.map((entry) => propertyOf(entry, 'path'));
    return inputOfUpload({ params, paths }, list?.map(fileOf));
  }
  const tag = propertyOf(params, Symbol.toStringTag);
  if (tag !== 'FormData' && tag !== 'URLSearchParams') return { format: 'json', params };
  const fields = fieldsOf(params as Iterable<[string, string | Blob]>); // as both classes are
  return { format: 'form', fields, hasFiles: tag === 'FormData' };
}

export class PublicCaller implements Caller {
  readonly request: EndpointRequest;
  readonly isOwnClient: boolean;
  protected readonly hooks: Hooks;
  #signal: AbortSignal | undefined;

  constructor(request: EndpointRequest, hooks: Hooks, isOwnClient: boolean) {
    this.request = request ?? {};
    this.hooks = hooks;
    this.isOwnClient = isOwnClient;
  }

  get headers(): Caller['headers'] {
    return this.request.headers;
  }

  get signal(): AbortSignal | undefined {
    const { signal } = this.request;
    this.#signal ??= typeof signal === 'function' ? signal() : signal;
    return this.#signal;
  }

  get isNative(): boolean {
    return this.request.native === true;
  }

  onFault(error: unknown, call: CallInfo): void {
    reportFault(this.hooks, error, this.request, call);
  }
}

/** Its constructor throws for a request that must be refused. */
export class PublicInvocation extends PublicCaller implements Invocation {
  readonly method: string;
  readonly input: Input;
  readonly dryRun: Invocation['dryRun'];
  readonly response: Invocation['response'];
  readonly progress: Invocation['progress'];

  constructor(request: EndpointRequest, hooks: Hooks, isOwnClient: boolean) {
    super(request, hooks, isOwnClient);
    const { method, context, signal, dryRun, response, progress } = this.request;
    if (typeof method !== 'string') throw new BadRequest('method must be a string');
    if (context !== undefined && !isObject(context) && typeof context !== 'function')
      throwDefinitionError('invoke', 'context must be an object.');
    if (typeof signal !== 'function') signal?.throwIfAborted();
    this.method = method;
    this.input = inputOf(request);
    this.dryRun = dryRun;
    this.response = response;
    this.progress = progress;
  }

  get takesIds(): boolean {
    return this.isOwnClient;
  }

  get takesBytes(): boolean {
    return this.isOwnClient;
  }

  get serverLog(): LogOption | undefined {
    return this.hooks.log;
  }

  get rethrow(): Caller['rethrow'] {
    return this.hooks.rethrow;
  }

  context(): unknown {
    return contextFrom(this.request.context);
  }
}
