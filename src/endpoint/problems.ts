/** Errors as RFC 9457 problems. */

import { isForCaller } from '../core/errors/blame.js';
import { BadRequest, McBainError, MethodError, NotFound } from '../core/errors/errors.js';
import type { ServerCode } from '../transports/client/client.types.js';
import type { Limits } from '../transports/http/options.js';
import type { Problem } from './wire-format.js';

const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  423: 'Locked',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

const STATUSES: Readonly<Record<ServerCode, number>> = {
  Forbidden: 403,
  MethodNotAllowed: 405,
  RequestTimeout: 408,
  ContentTooLarge: 413,
  UnsupportedMediaType: 415,
  InternalError: 500,
};

export const BARE_500: Problem = {
  type: 'about:blank',
  title: 'Internal Server Error',
  status: 500,
  name: 'McBainError',
  code: 'InternalError',
};

export function refusal(code: ServerCode, message: string): McBainError {
  return new McBainError(message, { status: STATUSES[code], code });
}

export const tooLarge = ({ body }: Limits): McBainError =>
  refusal('ContentTooLarge', `The body is over ${body} bytes`);
export const tooSlow = ({ timeout }: Limits): McBainError =>
  refusal('RequestTimeout', `The request did not arrive in ${timeout} ms`);
export const cutOff = (): McBainError => new BadRequest('The request was cut off');

/** Gives nothing for an error that the caller must not see. A `TransportError` names an inner address. */
export function problemOf(error: unknown): Problem | undefined {
  if (!isForCaller(error) || error.code === 'TransportError') return undefined;
  const { status, code, message: detail } = error;
  if (!Number.isInteger(status) || status < 400 || status > 599) return undefined;
  const problem = {
    type: 'about:blank',
    title: TITLES[status] ?? code,
    status,
    detail,
    code,
  } as const;
  if (error instanceof BadRequest) {
    const { rejects, issues, truncated } = error;
    return { ...problem, name: 'BadRequest', rejects, issues, ...(truncated && { truncated }) };
  }
  if (error instanceof NotFound)
    return {
      ...problem,
      name: 'NotFound',
      ...(error.suggestion && { suggestion: error.suggestion }),
    };
  return error instanceof MethodError
    ? { ...problem, name: 'MethodError', data: error.data }
    : { ...problem, name: 'McBainError' };
}
