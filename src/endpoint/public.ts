/** `mcbain/endpoint`: the endpoint of mcbain's own transports, with plain values in and out. */

import type { AnyApi, ContextOf } from '../core/api/api.types.js';
import { checkKeys, checkType, throwDefinitionError } from '../core/errors/declaring.js';
import { BadRequest, McBainError } from '../core/errors/errors.js';
import type { Problem } from '../core/errors/problem.types.js';
import { checkCloseTimeout } from '../core/lifecycle/shutdown.js';
import { isObject, propertyOf } from '../core/values/type-guards.js';
import type { CallInfo } from './call-info.js';
import { contextFrom } from './context.js';
import type { EncodedItems, Input, Invocation } from './endpoint.types.js';
import { Failure, Rethrown } from './errors/problems.js';
import { reportFault } from './errors/reporting.js';
import { fieldsOf } from './input/fields.js';
import { DEFAULT_NESTING } from './input/parse-json.js';
import { localEndpoint } from './local.js';
import { problemJson } from './output/json.js';
import type {
  EndpointOptions,
  EndpointReply,
  EndpointRequest,
  PublicEndpoint,
} from './public.types.js';

const OPTIONS = [
  'transport',
  'onError',
  'rethrow',
  'log',
  'only',
  'readonly',
  'internal',
  'allowFilesystem',
  'closeTimeout',
];

/** Middleware may trust a call with one of these, so no stranger's call has them. */
const LOCAL_TRANSPORTS = ['code', 'sibling', 'cli'];

/** The tag is read, since the global `FormData` would load Node's `fetch`. */
function inputOf(params: unknown): Input {
  const tag = propertyOf(params, Symbol.toStringTag);
  if (tag !== 'FormData' && tag !== 'URLSearchParams') return { format: 'json', params };
  const fields = fieldsOf(params as Iterable<[string, string | Blob]>); // as both classes are
  return { format: 'form', fields, hasFiles: tag === 'FormData' };
}

/** Throws an error that is the host's own. */
function plainProblem(failure: Failure): Problem {
  if (failure instanceof Rethrown) throw failure.error;
  return JSON.parse(problemJson(failure.problem));
}

function streamReply(encoded: EncodedItems): EndpointReply {
  const items = {
    async next(): Promise<IteratorResult<string>> {
      const step = await encoded.next();
      if (!(step.value instanceof Failure)) return step as IteratorResult<string>; // it takes no raw bytes
      const problem = plainProblem(step.value);
      throw Object.assign(new McBainError(problem.detail ?? problem.title, problem), { problem });
    },
    return: () => encoded.return() as Promise<IteratorResult<string>>, // it is done
    [Symbol.asyncIterator]: () => items,
  };
  return { kind: 'stream', items };
}

/**
 * Opens an API to a transport of your own. Each call is decoded, validated and guarded, and its
 * errors are made safe for a stranger, as over HTTP.
 *
 * @example
 * const endpoint = createEndpoint(api, { transport: 'queue' });
 * const reply = await endpoint.invoke({ method: 'math.add', params: { one: 1, two: 4 } });
 */
export function createEndpoint<TApi extends AnyApi>(
  api: TApi,
  options: EndpointOptions,
): PublicEndpoint<ContextOf<TApi>>;
export function createEndpoint(api: AnyApi, options: EndpointOptions): PublicEndpoint {
  if (typeof options?.transport !== 'string' || options.transport === '')
    throwDefinitionError('createEndpoint', "name the transport, as in { transport: 'queue' }.");
  if (LOCAL_TRANSPORTS.includes(options.transport))
    throwDefinitionError(
      'createEndpoint',
      `${options.transport} names a local caller. Give the transport another name.`,
    );
  checkKeys('createEndpoint', 'option', options, OPTIONS);
  checkCloseTimeout('createEndpoint', options.closeTimeout);
  const { onError, rethrow, log: serverLog, ...policy } = options;
  if (onError !== undefined) checkType('createEndpoint', 'onError', onError, 'function');
  if (rethrow !== undefined) checkType('createEndpoint', 'rethrow', rethrow, 'function');
  if (serverLog !== undefined && !isObject(serverLog) && typeof serverLog !== 'function')
    throwDefinitionError('createEndpoint', 'log must be an object such as console.');
  const endpoint = localEndpoint(api, { ...policy, maxNesting: DEFAULT_NESTING });

  async function invoke(request: EndpointRequest): Promise<EndpointReply> {
    const {
      method,
      params = {},
      context,
      headers,
      signal,
      dryRun,
      response,
      progress,
    } = request ?? {};
    const caller = {
      headers,
      signal,
      onFault: (error: unknown, call: CallInfo) => reportFault(options, error, request, call),
    };
    let invocation: Invocation;
    try {
      if (typeof method !== 'string') throw new BadRequest('method must be a string');
      if (context !== undefined && !isObject(context))
        throwDefinitionError('invoke', 'context must be an object.');
      signal?.throwIfAborted();
      const own = { method, input: inputOf(params), context: () => contextFrom(context) };
      invocation = { ...caller, ...own, dryRun, response, progress, serverLog, rethrow };
    } catch (error) {
      const name = typeof method === 'string' ? method : '';
      return { kind: 'problem', problem: plainProblem(endpoint.refuse(name, error, caller)) };
    }
    const outcome = await endpoint.invoke(invocation);
    if (outcome instanceof Failure) return { kind: 'problem', problem: plainProblem(outcome) };
    if (typeof outcome !== 'object') return { kind: 'value', json: outcome };
    return streamReply(outcome as EncodedItems); // only a transport that takes bytes gets a download
  }

  return { invoke, open: endpoint.open, close: () => endpoint.close() };
}
