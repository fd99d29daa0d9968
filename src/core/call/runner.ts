/** The path of one call: the timeout, middleware, validation, guards, the callback, and the check of its result. */

import { compile } from '../compile/compile.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import { throwIfFailed } from '../errors/ending.js';
import { BadRequest } from '../errors/errors.js';
import type { Dataset } from '../specs/node.js';
import { type ObjectCheck, withObjectChecks } from '../validate/object-checks.js';
import { withRelations } from '../validate/relations.js';
import { withNestingLimit } from '../validate/run-config.js';
import { type Part, signatureValidator } from '../validate/signatures.js';
import type { Validator } from '../validate/validator.js';
import { promiseOf } from '../values/promises.js';
import { isThenable } from '../values/type-guards.js';
import { ActiveCall } from './active-call.js';
import { chainOf, withInnerSetups } from './inner-setup.js';
import { withMiddleware } from './middleware.js';
import type { MountedMethod, Runner } from './mounted.types.js';
import { errorOfCall, invalidParams } from './own-errors.js';
import { createResultCheck, type ResultCheck } from './result.js';
import {
  declaringApi,
  isAsyncItself,
  isStream,
  objectCheckNodes,
  paramsNodes,
  resultNode,
  transformsValue,
  unknownParamsOf,
  validatorsOf,
} from './schemas.js';
import type { CallScope } from './scope.js';
import { createSubstituteCheck } from './substitute.js';
import { withTimeout } from './timeout.js';

export function paramsValidator(mounted: MountedMethod, nodes = paramsNodes(mounted)): Validator {
  const { method } = mounted;
  const [common, ...own] = nodes.map(
    (node): Part => ({
      names: Object.keys(node.entries ?? {}),
      validate: compile(node, validatorsOf(mounted)),
    }),
  ) as [Part, ...Part[]];
  const signatures = own.map((part, index) => ({
    ...part,
    set: method.signatures[index]?.set ?? {},
  }));
  const validate =
    own.length > 0
      ? signatureValidator(common, signatures, unknownParamsOf(mounted))
      : common.validate;
  const declared = [common, ...signatures]
    .flatMap(({ names }) => names)
    .concat(signatures.flatMap(({ set }) => Object.keys(set)));
  const objectChecks = objectCheckNodes(mounted).map((node, index): ObjectCheck => {
    const { names = [], otherKeys } = method.objectChecks[index] ?? {};
    return {
      covers: (name) =>
        names.includes(name) || (otherKeys !== undefined && !declared.includes(name)),
      validate: compile(node, validatorsOf(mounted)),
    };
  });
  return withRelations(withObjectChecks(validate, objectChecks), method, mounted.name);
}

/** Validates the parameters, and passes the output to `run`. */
function withValidation(mounted: MountedMethod, run: Runner): Runner {
  const { method } = mounted;
  const nodes = paramsNodes(mounted);
  const validator = paramsValidator(mounted, nodes);
  const allowsDryRun = method.readonly || method.dryRun;

  function validate(params: unknown, { state }: CallScope): Dataset {
    const limit = state.root.maxNesting;
    return limit === undefined ? validator(params) : withNestingLimit(limit, validator, params);
  }

  function runIfValid({ value, issues }: Dataset, given: unknown, scope: CallScope): unknown {
    const { state } = scope;
    state.root.noteParams(mounted.name, value, 'validated');
    if (state.options?.dryRun && !allowsDryRun)
      throw errorOfCall(
        mounted,
        state,
        400,
        () => new BadRequest(`Method ${mounted.name} does not support a dry run`),
      );
    if (issues) throw invalidParams(mounted, state, issues, given);
    return run(value, scope);
  }

  if ([...nodes, ...objectCheckNodes(mounted)].some((node) => node.async)) {
    return async (params = {}, scope) => {
      const dataset = await validate(params, scope);
      // A method must not start once its caller has been told of a timeout.
      throwIfFailed(scope.abortedFromInside);
      return runIfValid(dataset, params, scope);
    };
  }
  const start: Runner = (params = {}, scope) => runIfValid(validate(params, scope), params, scope);
  const isAsync = isAsyncItself(method) || method.guards;
  return isAsync ? (params, scope) => promiseOf(start, params, scope) : start;
}

function callbackRunner(mounted: MountedMethod, checkResult: ResultCheck): Runner {
  const { callback } = mounted.method;
  return (params, scope) => {
    scope.state.root.hasCalledBack = true;
    const result = callback(params, new ActiveCall(mounted, scope));
    if (!isThenable(result)) return checkResult(result, scope);
    return Promise.resolve(result).then((value) => checkResult(value, scope));
  };
}

/** Runs a method inside its middleware, skipping the `passed` outermost layers. */
export function createRunner(mounted: MountedMethod, passed: number): Runner {
  const { api, method } = mounted;
  const node = resultNode(mounted);
  const transforms = node !== undefined && transformsValue(node);
  const checkResult = createResultCheck(
    mounted,
    declaringApi(mounted).checkReturns || transforms ? node : undefined,
  );

  function inside(layers: readonly AnyMiddleware[], run: Runner): Runner {
    if (layers.length === 0) return run;
    // Middleware returns an output value, which a spec with a transform would reject as input.
    const check = transforms || isStream(method) ? undefined : checkResult;
    const inner = api.transactions?.insideMiddleware(mounted, run) ?? run;
    return withMiddleware(mounted, layers, inner, createSubstituteCheck(mounted, node, check));
  }

  const layers = chainOf(mounted, passed);
  let run = inside(method.guards?.layers ?? [], callbackRunner(mounted, checkResult));
  run = inside(layers, withValidation(mounted, run));
  if (method.timeout) run = withTimeout(mounted, method.timeout, run);
  run = api.transactions?.aroundCall(mounted, run) ?? run;
  return layers.length > 0 ? run : withInnerSetups(mounted, run);
}
