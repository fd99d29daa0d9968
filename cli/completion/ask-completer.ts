import { toAnswer } from '../../src/complete/answer.js';
import type { Answer } from '../../src/core/declare/completion.types.js';
import type { Endpoint, Invocation } from '../../src/endpoint/endpoint.types.js';
import { Failure } from '../../src/endpoint/errors/problems.js';
import { Interruption } from '../program/interrupt.js';
import { runWithTimeout } from './respond.js';

/**
 * Asks a parameter's own completer, through the endpoint. One that blocks is given up on.
 * A request asks at most once, so this also closes what `setup` opened for the method's middleware.
 */
export async function askCompleter(endpoint: Endpoint, invocation: Invocation): Promise<Answer> {
  // An error has no place in the shell's prompt.
  const close = (): Promise<void> => endpoint.close({ now: true }).catch(() => {});
  const interruption = new Interruption(undefined, {
    close: endpoint.hasSetup ? close : undefined,
  });
  interruption.guardSetup();
  const outcome = await endpoint.invoke({
    ...invocation,
    around: runWithTimeout,
    deliver: toAnswer,
  });
  await close();
  interruption.close();
  if (outcome instanceof Failure) throw outcome.error;
  return outcome;
}
