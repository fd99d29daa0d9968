/** Records undo steps and rolls them back, in an API that has undoable methods. */

import type { CallOptions } from '../declare/call.types.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { BadRequest } from '../errors/errors.js';
import { deepCopy } from '../specs/deep-copy.js';
import { type Dataset, isThenable, mapDataset } from '../specs/node.js';
import { Scope } from '../undo/scope.js';
import type { Step } from '../undo/undo.types.js';
import { summarize, toFindings } from '../validate/findings.js';
import type { Validator } from '../validate/validator.js';
import { isAsyncIterable } from '../values/type-guards.js';
import { withOptions } from './changed-options.js';
import { findMethod, runnerOf } from './dispatch.js';
import { markHandled } from './handed-out.js';
import type { MountedMethod, Transactions } from './mounted.types.js';
import { paramsValidator } from './runner.js';
import { isStream } from './schemas.js';
import { findSibling, rethrowAsMethodFault } from './siblings.js';
import { isAsyncGenerator } from './stream.js';

type OnUndo = Transactions['onUndo'];

const validators = new WeakMap<MountedMethod, Validator>();

/** The method may go on to mutate what it recorded, and a step what it is given before a retry. */
const copyParams = (params: unknown): unknown => deepCopy(params, { subclasses: true });

/** Only this module puts a transaction there. */
const scopeOf = (options: CallOptions | undefined): Scope | undefined =>
  options?.['~transaction'] as Scope | undefined;

function validateStep(target: MountedMethod, params: unknown): Dataset {
  if (isStream(target.method))
    throwDefinitionError(`Method ${target.name}`, 'a stream cannot be an undo step.');
  const validate = validators.get(target) ?? paramsValidator(target);
  validators.set(target, validate);
  return validate(params);
}

/** Returns a promise only if the step's spec is async. */
function recordStep(...[caller, target, given = {}, options]: Parameters<OnUndo>): unknown {
  const params = copyParams(given);
  let mounted: MountedMethod;
  try {
    mounted = findSibling(caller, target);
  } catch (error) {
    return rethrowAsMethodFault(error, options);
  }
  options?.['~witness']?.sawParams(mounted.name, params, 'given');
  return mapDataset(validateStep(mounted, params), ({ issues }) => {
    if (issues) {
      const findings = toFindings(issues);
      const message = `The undo step ${mounted.name} failed validation: ${summarize(findings.issues, 'it')}`;
      rethrowAsMethodFault(new BadRequest(message, findings), options);
    }
    options?.signal?.throwIfAborted();
    if (!options?.dryRun) scopeOf(options)?.record({ method: mounted.name, params });
  });
}

const onUndo: OnUndo = (caller, target, given, options) => {
  if (options?.['~reverting']) return Promise.resolve();
  const scope = scopeOf(options);
  try {
    const pending = recordStep(caller, target, given, options);
    const recorded = Promise.resolve(pending).then(() => {});
    if (pending) scope?.awaitRecording(recorded);
    return markHandled(recorded);
  } catch (error) {
    if (scope) scope.recordingFailure ??= { error };
    return markHandled(Promise.reject(error));
  }
};

const withRollback: Transactions['withRollback'] =
  (mounted, run, isInsideMiddleware) => (params, options) => {
    if (options?.['~reverting']) return run(params, options);
    const scope = new Scope(scopeOf(options), options?.['~journal']);

    function revert({ method, params }: Step): unknown {
      const reverting = withOptions(options, {
        signal: undefined,
        '~transaction': undefined,
        '~reverting': true,
      });
      return isInsideMiddleware
        ? mounted.api.callSibling(mounted, method, copyParams(params), reverting)
        : runnerOf(findMethod(mounted.api, method))(copyParams(params), reverting);
    }
    const fail = (error: unknown): unknown =>
      scope.afterRecording(() => scope.rollBack(error, revert));

    /** Returns the result, unless the call has failed without knowing it. */
    const commit = (result: unknown): unknown =>
      scope.afterRecording(() => {
        if (scope.recordingFailure) return fail(scope.recordingFailure.error);
        // A method that watches its abort signal may return early, with half of its work done.
        return scope.hasSteps && options?.signal?.aborted ? fail(options.signal.reason) : result;
      });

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
        const rollBack = async (): Promise<unknown> => fail(left);
        if (!hasEnded) await rollBack().catch((error) => error === left || Promise.reject(error));
      }
      await commit(undefined);
    }
    // Any other iterable is wrapped only where it must be, since that hides its own methods.
    const succeed = (result: unknown): unknown =>
      isAsyncGenerator(result) || (scope.hasSteps && isAsyncIterable(result))
        ? streamWithRollback(result)
        : commit(result);

    let result: unknown;
    try {
      result = run(params, withOptions(options, { '~transaction': scope }));
    } catch (error) {
      return fail(error);
    }
    return isThenable(result)
      ? scope.watch(Promise.resolve(result).then(succeed, fail))
      : succeed(result);
  };

export const TRANSACTIONS: Transactions = { onUndo, withRollback };
