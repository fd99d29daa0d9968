/** What the endpoint returned, as an HTTP reply. */

import type { Encoded } from '../../../endpoint/endpoint.types.js';
import { Failure } from '../../../endpoint/errors/problems.js';
import { Download } from '../../../endpoint/output/download.js';
import { problemJson } from '../../../endpoint/output/json.js';
import { JSON_TYPE, PROBLEM_TYPE, type Problem } from '../../../endpoint/wire-format.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { failureReply, type ProblemReply, streamReply } from './streams.js';

export function jsonReply(body: string, status = 200): ReturnType<ProblemReply> {
  return { status, headers: { 'content-type': JSON_TYPE }, body };
}

export const noContent = (): Reply => ({ status: 204, headers: {}, body: undefined });

export function problemReply(problem: Problem): ReturnType<ProblemReply> {
  if (!(problem.status >= 400 && problem.status <= 599))
    throw new RangeError('The status of an error must be from 400 to 599');
  return {
    status: problem.status,
    headers: { 'content-type': PROBLEM_TYPE },
    body: problemJson(problem),
  };
}

export function healthReply(problem: Problem | undefined): Reply {
  const reply = problem ? problemReply(problem) : jsonReply('{"status":"ok"}');
  reply.headers['cache-control'] = 'no-store';
  return reply;
}

export function replyOf(
  outcome: Encoded | Failure,
  exchange: Exchange,
  replyTo: ProblemReply,
): Reply | Promise<Reply> {
  if (typeof outcome === 'string') return jsonReply(outcome);
  if (outcome === undefined) return noContent();
  if (outcome instanceof Failure) return failureReply(outcome, exchange, replyTo);
  return outcome instanceof Download
    ? streamReply(outcome.chunks, outcome.info, exchange, replyTo)
    : streamReply(outcome, undefined, exchange, replyTo);
}
