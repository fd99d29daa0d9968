/** `mcbain/endpoint`: the endpoint of mcbain's own transports, with plain values in and out. */

import type { AnyApi, ContextOf } from '../core/api/api.types.js';
import { checkKeys, checkType, throwDefinitionError } from '../core/errors/declaring.js';
import { McBainError } from '../core/errors/errors.js';
import { checkCloseTimeout } from '../core/lifecycle/shutdown.js';
import { isObject } from '../core/values/type-guards.js';
import type { Encoded, EncodedItems, Endpoint } from './endpoint.types.js';
import { Failure } from './errors/problems.js';
import { DEFAULT_NESTING } from './input/parse-json.js';
import { localEndpoint } from './local.js';
import type {
  EndpointOptions,
  EndpointReply,
  EndpointRequest,
  PublicEndpoint,
} from './public.types.js';
import { answerOf, plainProblem } from './public-answer.js';
import { type Hooks, PublicCaller, PublicInvocation } from './public-request.js';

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

/** The public face of an endpoint. It is cheap, so a server can make one for each connection. */
export function publicEndpointOf(endpoint: Endpoint, hooks: Hooks): PublicEndpoint {
  function refuse(caller: PublicCaller, error: unknown): Failure {
    const { method } = caller.request;
    return endpoint.refuse(typeof method === 'string' ? method : '', error, caller);
  }

  function run(request: EndpointRequest, isOwnClient: boolean): Promise<Encoded | Failure> {
    try {
      return endpoint.invoke(new PublicInvocation(request, hooks, isOwnClient));
    } catch (error) {
      return Promise.resolve(refuse(new PublicCaller(request, hooks, isOwnClient), error));
    }
  }

  return {
    async invoke(request) {
      const outcome = await run(request, false);
      if (outcome instanceof Failure) return { kind: 'problem', problem: plainProblem(outcome) };
      if (typeof outcome !== 'object') return { kind: 'value', json: outcome };
      return streamReply(outcome as EncodedItems); // only a transport that takes bytes gets a download
    },
    answer: (request) => run(request, true).then(answerOf),
    refuse: (request, error) => plainProblem(refuse(new PublicCaller(request, hooks, true), error)),
    open: endpoint.open,
    close: () => endpoint.close(),
  };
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
  return publicEndpointOf(endpoint, { onError, rethrow, log: serverLog });
}
