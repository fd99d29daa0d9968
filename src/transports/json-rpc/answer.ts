/** Answers JSON-RPC 2.0. Each call goes through the endpoint, as any other does. */

import { BadRequest, MethodError } from '../../core/errors/errors.js';
import type {
  Caller,
  Encoded,
  EncodedItems,
  Endpoint,
  Input,
} from '../../endpoint/endpoint.types.js';
import { Failure } from '../../endpoint/errors/problems.js';
import { parseJsonBody } from '../../endpoint/input/parse-json.js';
import { Download } from '../../endpoint/output/download.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import {
  errorResponse,
  type Id,
  INVALID_REQUEST,
  idOf,
  METHOD_NOT_FOUND,
  PARSE_ERROR,
  paramsByName,
  type RpcRequest,
  readRequest,
  responseOf,
} from './messages.js';

/** What carries the messages, and so knows the caller. */
export interface Carrier {
  readonly endpoint: Endpoint;
  readonly caller: Caller;
  invoke(method: string, input: Input): Promise<Encoded | Failure>;
}

/** What differs between the standard's answers and those for mcbain's own client. */
export interface Dialect {
  /** The members that stand for a result of `undefined`. */
  readonly noResult: string;
  /** The response for a method that is not to run here, or undefined. */
  decline(id: Id, method: MethodManifest): string | undefined;
  /** Deals with a stream, and resolves to the last response. */
  stream(id: Id, stream: EncodedItems | Download, method: MethodManifest): Promise<string>;
}

export function refuseOverLimit(messages: readonly unknown[], limit: number): void {
  if (messages.length <= limit) return;
  const message = `A batch holds up to ${limit} calls`;
  throw new MethodError('ContentTooLarge', { status: 413, message, data: { limit } });
}

/** The limit on nesting is that of each call's parameters, so the endpoint applies it. */
export function parseMessages(bytes: Uint8Array): unknown {
  if (bytes.length === 0) throw new BadRequest('The body is empty');
  return parseJsonBody(bytes, Number.POSITIVE_INFINITY);
}

async function respond(
  { id = null, method: name, params }: RpcRequest,
  carrier: Carrier,
  dialect: Dialect,
): Promise<string> {
  const { endpoint, caller } = carrier;
  let method: MethodManifest | undefined;
  let input: Input;
  try {
    method = endpoint.method(name);
    input = { format: 'json', params: paramsByName(params, method) };
  } catch (error) {
    const { problem } = endpoint.refuse(name, error, caller);
    return errorResponse(id, problem, method ? undefined : METHOD_NOT_FOUND);
  }
  const declined = dialect.decline(id, method);
  if (declined) return declined;
  const outcome = await carrier.invoke(name, input);
  if (outcome instanceof Failure) return errorResponse(id, outcome.problem);
  if (typeof outcome === 'object') return dialect.stream(id, outcome, method);
  return responseOf(id, outcome === undefined ? dialect.noResult : `,"result":${outcome}`);
}

/** Resolves to the response, which a notification lacks. It never rejects. */
export async function answerOne(
  message: unknown,
  carrier: Carrier,
  dialect: Dialect,
): Promise<string | undefined> {
  let request: RpcRequest;
  try {
    request = readRequest(message);
  } catch (error) {
    const { problem } = carrier.endpoint.explain(error, carrier.caller);
    return errorResponse(idOf(message), problem, INVALID_REQUEST);
  }
  const response = await respond(request, carrier, dialect);
  return request.id === undefined ? undefined : response;
}

/** The standard has no streams. Closing one that a callback has returned rolls its call back. */
function standardDialect({ endpoint, caller }: Carrier): Dialect {
  const noStreams = ({ fullName }: MethodManifest): Error =>
    new BadRequest(
      `${fullName} gives a stream, which JSON-RPC cannot carry. Call it at its own address.`,
    );
  const refusal = (id: Id, { problem }: Failure): string =>
    errorResponse(id, problem, INVALID_REQUEST);
  return {
    noResult: ',"result":null',
    decline: (id, method) =>
      method.stream && refusal(id, endpoint.refuse(method.fullName, noStreams(method), caller)),
    async stream(id, stream, method) {
      const items = stream instanceof Download ? stream.chunks : stream;
      await items.return();
      return refusal(id, endpoint.explain(noStreams(method), caller));
    },
  };
}

/** Resolves to the JSON of the answer, or to undefined if there were only notifications. */
export async function answerRpc(
  bytes: Uint8Array,
  carrier: Carrier,
  limit: number,
): Promise<string | undefined> {
  let body: unknown;
  try {
    body = parseMessages(bytes);
    if (Array.isArray(body) && body.length === 0) throw new BadRequest('The batch is empty');
    if (Array.isArray(body)) refuseOverLimit(body, limit);
  } catch (error) {
    const { problem } = carrier.endpoint.explain(error, carrier.caller);
    return errorResponse(null, problem, body === undefined ? PARSE_ERROR : INVALID_REQUEST);
  }
  const dialect = standardDialect(carrier);
  if (!Array.isArray(body)) return answerOne(body, carrier, dialect);
  const responses = await Promise.all(body.map((message) => answerOne(message, carrier, dialect)));
  const sent = responses.filter((response) => response !== undefined);
  return sent.length === 0 ? undefined : `[${sent.join(',')}]`;
}
