/** The requests and responses of JSON-RPC 2.0. */

import { BadRequest } from '../../core/errors/errors.js';
import { isHash } from '../../core/values/type-guards.js';
import { problemJson } from '../../endpoint/output/json.js';
import type { Problem } from '../../endpoint/wire-format.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';

export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
const INVALID_PARAMS = -32602;
const INTERNAL_ERROR = -32603;

export type Id = string | number | null;

export interface RpcRequest {
  /** A notification has none. */
  readonly id: Id | undefined;
  readonly method: string;
  readonly params: unknown;
}

const isId = (id: unknown): id is Id =>
  id === null || typeof id === 'string' || typeof id === 'number';

/** The id to answer an invalid request with. */
export const idOf = (message: unknown): Id =>
  isHash(message) && isId(message.id) ? message.id : null;

export function readRequest(message: unknown): RpcRequest {
  if (!isHash(message)) throw new BadRequest('A request must be an object');
  const { jsonrpc, id, method, params = null } = message;
  if (jsonrpc !== '2.0') throw new BadRequest('A request must have "jsonrpc": "2.0"');
  if (typeof method !== 'string') throw new BadRequest('method must be a string');
  if (id !== undefined && !isId(id)) throw new BadRequest('id must be a string, a number or null');
  if (typeof params !== 'object') throw new BadRequest('params must be an object or an array');
  return { id, method, params: params ?? {} };
}

/** A list holds the parameters in the order of their declaration. */
export function paramsByName(params: unknown, method: MethodManifest): unknown {
  if (!Array.isArray(params)) return params;
  const names = method.params.map(({ name }) => name);
  if (params.length > names.length)
    throw new BadRequest(
      `${method.fullName} takes ${names.length} parameters by position, but got ${params.length}`,
    );
  return Object.fromEntries(params.map((value, index) => [names[index], value]));
}

/** Where the standard has no code for an error, its code is its status. */
function codeOf({ code, status }: Problem): number {
  return code === 'BadRequest'
    ? INVALID_PARAMS
    : code === 'InternalError'
      ? INTERNAL_ERROR
      : status;
}

/** `members` is the JSON of further members, each after a comma. */
export const responseOf = (id: Id, members: string): string =>
  `{"jsonrpc":"2.0","id":${JSON.stringify(id)}${members}}`;

export function errorResponse(id: Id, problem: Problem, code = codeOf(problem)): string {
  const message = JSON.stringify(problem.detail ?? problem.title);
  return responseOf(
    id,
    `,"error":{"code":${code},"message":${message},"data":${problemJson(problem)}}`,
  );
}
