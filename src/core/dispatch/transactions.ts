/** Records undo steps and rolls them back, in an API that has undoable methods. */

import { rethrowAsMethodFault } from '../errors/blame.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { BadRequest } from '../errors/errors.js';
import { deepCopy } from '../specs/deep-copy.js';
import { isThenable } from '../specs/node.js';
import { Scope } from '../undo/scope.js';
import type { Step } from '../undo/undo.types.js';
import { paramsOrThrow } from '../validate/accepted.js';
import { summarize } from '../validate/findings.js';
import type { Validator } from '../validate/validator.js';
import { withOptions } from './call.js';
import { findMethod, runnerOf } from './dispatch.js';
import type { MountedMethod, Transactions } from './mounted.types.js';
import { paramsValidator } from './runner.js';
import { isStream } from './schemas.js';
import { findSibling } from './siblings.js';

const validators = new WeakMap<MountedMethod, Validator>();

async function checkStep(target: MountedMethod, params: unknown): Promise<void> {
  if (isStream(target.method))
    throwDefinitionError(`Method ${target.name}`, 'a stream cannot be an undo step.');
  const validate = validators.get(target) ?? paramsValidator(target);
  validators.set(target, validate);
  const dataset = await validate(params);
  try {
    paramsOrThrow(dataset);
  } catch (error) {
    if (!(error instanceof BadRequest)) throw error;
    throw new BadRequest(
      `The undo step ${target.name} failed validation: ${summarize(error.issues, 'it')}`,
      { ...error },
    );
  }
}

const onUndo: Transactions['onUndo'] = async (caller, target, given = {}, options) => {
  if (options?.['~reverting']) return;
  // The method may go on to mutate the objects that it passed.
  const params = deepCopy(given, { subclasses: true });
  let method: string;
  try {
    const mounted = findSibling(caller, target);
    await checkStep(mounted, params);
    method = mounted.name;
  } catch (error) {
    return rethrowAsMethodFault(error);
  }
  options?.signal?.throwIfAborted();
  if (!options?.dryRun) options?.['~transaction']?.record({ method, params });
};

const withRollback: Transactions['withRollback'] =
  (mounted, run, isInsideMiddleware) => (params, options) => {
    if (options?.['~reverting']) return run(params, options);
    // Only this module puts a transaction there.
    const scope = new Scope(options?.['~transaction'] as Scope | undefined, options?.['~journal']);

    function revert({ method, params }: Step): unknown {
      const reverting = withOptions(options, {
        signal: undefined,
        '~transaction': undefined,
        '~reverting': true,
      });
      return isInsideMiddleware
        ? mounted.api.callSibling(mounted, method, params, reverting)
        : runnerOf(findMethod(mounted.api, method))(params, reverting);
    }
    const fail = (error: unknown): Promise<never> => scope.rollBack(error, revert);
    // A method that watches its abort signal may return early, with half of its work done.
    const failIfInterrupted = (): Promise<never> | undefined =>
      scope.hasSteps && options?.signal?.aborted ? fail(options.signal.reason) : undefined;

    /** A consumer that stops iterating early also causes a rollback. */
    async function* streamWithRollback(items: AsyncIterable<unknown>): AsyncGenerator<unknown> {
      let hasEnded = false;
      try {
        yield* items;
        hasEnded = true;
      } catch (error) {
        hasEnded = true;
        await fail(error);
      } finally {
        const left = new Error('The stream was left before its end');
        if (!hasEnded) await fail(left).catch((error) => error === left || Promise.reject(error));
      }
      await failIfInterrupted();
    }
    const succeed = (result: unknown): unknown =>
      isStream(mounted.method)
        ? streamWithRollback(result as AsyncIterable<unknown>) // what a stream method returns
        : (failIfInterrupted() ?? result);

    try {
      const result = run(params, withOptions(options, { '~transaction': scope }));
      return isThenable(result)
        ? scope.watch(Promise.resolve(result).then(succeed, fail))
        : succeed(result);
    } catch (error) {
      scope.markFailed(); // recording is async, so a synchronous throw has no steps to undo
      throw error;
    }
  };

export const TRANSACTIONS: Transactions = { onUndo, withRollback };
