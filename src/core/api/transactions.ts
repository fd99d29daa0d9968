/** Records undo steps and rolls them back, in an API that has undoable methods. */

import type { ApiDefinition, MountedMethod, Transactions } from '../call/mounted.types.js';
import { paramsValidator } from '../call/runner.js';
import { isStream } from '../call/schemas.js';
import { CallScope } from '../call/scope.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { type Ending, throwIfFailed } from '../errors/ending.js';
import { BadRequest } from '../errors/errors.js';
import { type Dataset, mapDataset } from '../specs/node.js';
import { Transaction } from '../undo/transaction.js';
import { summarize, toFindings } from '../validate/findings.js';
import type { Validator } from '../validate/validator.js';
import { deepCopy } from '../values/deep-copy.js';
import { andThen, markHandled } from '../values/promises.js';
import { findMethod } from './dispatch.js';
import { findSibling, rethrowAsMethodFault, runSibling } from './siblings.js';

type OnUndo = Transactions['onUndo'];

const validators = new WeakMap<MountedMethod, Validator>();

/** The method may go on to mutate what it recorded, and a step what it is given before a retry. */
const copyParams = (params: unknown): unknown => deepCopy(params, { subclasses: true });

function validateStep(target: MountedMethod, params: unknown): Dataset {
  if (isStream(target.method))
    throwDefinitionError(`Method ${target.name}`, 'a stream cannot be an undo step.');
  const validate = validators.get(target) ?? paramsValidator(target);
  validators.set(target, validate);
  return validate(params);
}

/** Returns a promise only if the step's spec is async. */
function recordStep(...[caller, target, given = {}, scope]: Parameters<OnUndo>): unknown {
  const params = copyParams(given);
  let mounted: MountedMethod;
  try {
    mounted = findSibling(caller, target);
  } catch (error) {
    return rethrowAsMethodFault(error, scope);
  }
  const { root, options } = scope.state;
  root.noteParams(mounted.name, params, 'given');
  return mapDataset(validateStep(mounted, params), ({ issues }) => {
    if (issues) {
      const findings = toFindings(issues);
      const message = `The undo step ${mounted.name} failed validation: ${summarize(findings.issues, 'it')}`;
      rethrowAsMethodFault(new BadRequest(message, findings), scope);
    }
    throwIfFailed(scope.aborted);
    if (!options?.dryRun) scope.transaction?.record({ method: mounted.name, params });
  });
}

const onUndo: OnUndo = (caller, target, given, scope) => {
  if (scope.isReverting) return Promise.resolve();
  const { transaction } = scope;
  try {
    const pending = recordStep(caller, target, given, scope);
    const recorded = Promise.resolve(pending).then(() => {});
    if (pending) transaction?.awaitRecording(recorded);
    return markHandled(recorded);
  } catch (error) {
    if (transaction) transaction.recordingFailure ??= { error };
    return markHandled(Promise.reject(error));
  }
};

/** Opens a transaction in `scope`. Its undo steps run as sibling calls of `caller`, and nothing aborts them. */
function begin(
  api: ApiDefinition,
  scope: CallScope,
  caller: MountedMethod | undefined,
): Transaction {
  scope.transaction = new Transaction(scope.transaction, {
    journal: scope.state.root.journal,
    aborted: () => scope.aborted,
    revert({ method, params }) {
      const reverting = new CallScope(scope.state, undefined);
      reverting.context = scope.context;
      reverting.passedOnce = scope.passedOnce;
      reverting.isReverting = true;
      return runSibling(caller, findMethod(api, method), copyParams(params), reverting);
    },
  });
  return scope.transaction;
}

const aroundCall: Transactions['aroundCall'] = (mounted, run) => (params, scope) => {
  if (!scope.isReverting) begin(mounted.api, scope, scope.state.caller);
  return run(params, scope);
};

const insideMiddleware: Transactions['insideMiddleware'] = (mounted, run) => (params, scope) => {
  if (scope.isReverting) return run(params, scope);
  const transaction = begin(mounted.api, scope, mounted);
  const end = (ending: Ending, result?: unknown): unknown =>
    andThen(transaction.end(ending), (final) => {
      throwIfFailed(final);
      return result;
    });
  function succeed(result: unknown): unknown {
    const stream = scope.state.streamOf(result);
    const isWrapped = stream && (result !== stream.original || transaction.hasSteps);
    return isWrapped
      ? stream.addEndStep((ending) => transaction.end(ending))
      : end(undefined, result);
  }
  const ran = new Promise((resolve) => resolve(run(params, scope)));
  return transaction.watch(ran.then(succeed, (error) => end({ error })));
};

export const TRANSACTIONS: Transactions = { onUndo, aroundCall, insideMiddleware };
