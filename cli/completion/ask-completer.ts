import { toAnswer } from '../../src/complete/answer.js';
import type { Answer } from '../../src/core/declare/completion.types.js';
import type { Endpoint, Invocation } from '../../src/endpoint/endpoint.types.js';
import { Failure } from '../../src/endpoint/problems.js';
import { runWithTimeout } from './respond.js';

/** Asks a parameter's own completer, through the endpoint. One that blocks is given up on. */
export async function askCompleter(endpoint: Endpoint, invocation: Invocation): Promise<Answer> {
  const outcome = await endpoint.invoke({
    ...invocation,
    around: runWithTimeout,
    deliver: toAnswer,
  });
  if (outcome instanceof Failure) throw outcome.error;
  return outcome;
}
