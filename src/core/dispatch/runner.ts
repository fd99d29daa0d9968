/** The path of one call: validate the parameters, run the callback, check the result. */

import { compile } from '../compile/compile.js';
import type { CallOptions } from '../declare/call.types.js';
import { BadRequest } from '../errors/errors.js';
import { type Dataset, isThenable } from '../specs/node.js';
import { withObjectChecks } from '../validate/object-checks.js';
import { withRelations } from '../validate/relations.js';
import { withNestingLimit } from '../validate/run-config.js';
import { type Part, signatureValidator } from '../validate/signatures.js';
import type { Validator } from '../validate/validator.js';
import { paramsOrThrow } from '../validate/value-or-throw.js';
import { ActiveCall } from './call.js';
import { withMiddleware } from './middleware.js';
import type { MethodRunner, MountedMethod, Runner } from './mounted.types.js';
import { createResultCheck, type ResultCheck } from './result.js';
import {
  isAsyncItself,
  isStream,
  paramsNodes,
  resultNode,
  transformsValue,
  wholeNodes,
} from './schemas.js';

export function paramsValidator(mounted: MountedMethod, nodes = paramsNodes(mounted)): Validator {
  const { api, method } = mounted;
  const [common, ...own] = nodes.map(
    (node): Part => ({
      names: Object.keys(node.entries ?? {}),
      validate: compile(node, api.validators),
    }),
  ) as [Part, ...Part[]];
  const signatures = own.map((part, index) => ({
    ...part,
    set: method.signatures[index]?.set ?? {},
  }));
  const validate =
    own.length > 0 ? signatureValidator(common, signatures, api.unknownParams) : common.validate;
  const wholes = wholeNodes(mounted).map(
    (node, index): Part => ({
      names: method.wholes[index]?.names ?? [],
      validate: compile(node, api.validators),
    }),
  );
  return withRelations(withObjectChecks(validate, wholes), method);
}

/** Makes `run` always return a promise, without the extra microtasks of an `async` function. */
function alwaysAsync(run: Runner): Runner {
  return (params, options) => {
    try {
      return Promise.resolve(run(params, options));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

function createCallbackRunner(mounted: MountedMethod, checkResult: ResultCheck): Runner {
  const { method } = mounted;
  const { callback } = method;
  const nodes = paramsNodes(mounted);
  const validator = paramsValidator(mounted, nodes);
  const allowsDryRun = method.readonly || method.dryRun;

  function validate(params: unknown, options: CallOptions | undefined): Dataset {
    const limit = options?.['~witness']?.maxNesting;
    return limit === undefined ? validator(params) : withNestingLimit(limit, validator, params);
  }

  function runCallback(dataset: Dataset, options: CallOptions | undefined): unknown {
    options?.['~witness']?.sawParams(mounted.name, dataset.value, 'validated');
    if (options?.dryRun && !allowsDryRun) {
      throw new BadRequest(`Method ${mounted.name} does not support a dry run`);
    }
    const params = paramsOrThrow(dataset, mounted.api);
    const call = new ActiveCall(mounted, options);
    const result = callback(params, call);
    if (!isThenable(result)) return checkResult(result, options);
    const checked = Promise.resolve(result).then((value) => checkResult(value, options));
    call.endsWith(checked);
    return checked;
  }

  if ([...nodes, ...wholeNodes(mounted)].some((node) => node.async)) {
    return async (params = {}, options) => runCallback(await validate(params, options), options);
  }
  const run: Runner = (params = {}, options) => runCallback(validate(params, options), options);
  return isAsyncItself(method) ? alwaysAsync(run) : run;
}

/** Runs a method inside its middleware, skipping the `passed` outermost layers. */
export function createRunner(mounted: MountedMethod, passed: number): MethodRunner {
  const node = resultNode(mounted);
  const transforms = node !== undefined && transformsValue(node);
  const isChecked = mounted.api.checkReturns || transforms;
  const checkResult = createResultCheck(mounted, isChecked ? node : undefined);
  const withRollback = (runner: Runner, isInside: boolean): Runner =>
    mounted.api.transactions?.withRollback(mounted, runner, isInside) ?? runner;
  const run = withRollback(createCallbackRunner(mounted, checkResult), true);
  const layers = [...mounted.topic.use.slice(passed), ...mounted.method.use];
  if (layers.length === 0) return run;
  // Middleware returns an output value, which a spec with a transform would reject as input.
  const fitsOutput = !transforms && !isStream(mounted.method);
  const direct = withRollback(
    withMiddleware(mounted, layers, run, fitsOutput ? checkResult : (result) => result),
    false,
  );
  return Object.assign(alwaysAsync(direct), { direct });
}
