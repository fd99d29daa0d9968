/** The errors with which a server refuses a request before any method runs. */

import { BadRequest, McBainError } from '../../core/errors/errors.js';
import type { ServerCode } from '../../endpoint/wire-format.js';
import type { Limits } from './options.js';

const STATUSES = {
  Forbidden: 403,
  MethodNotAllowed: 405,
  RequestTimeout: 408,
  ContentTooLarge: 413,
  UnsupportedMediaType: 415,
} satisfies Partial<Record<ServerCode, number>>;

export function refusal(code: keyof typeof STATUSES, message: string): McBainError {
  return new McBainError(message, { status: STATUSES[code], code });
}

export const bodyTooLarge = ({ body }: Limits): McBainError =>
  refusal('ContentTooLarge', `The body is over ${body} bytes`);
export const requestTimedOut = ({ timeout }: Limits): McBainError =>
  refusal('RequestTimeout', `The request did not arrive in ${timeout} ms`);
export const requestCutOff = (): McBainError => new BadRequest('The request was cut off');
