/** The path of one call: validate the parameters, run the callback, check the result. */
import { compile } from '../compile/compile.js';
import type { CallOptions } from '../declare/call.types.js';
import { BadRequest } from '../errors/errors.js';
import { type Dataset, isThenable, type Node } from '../specs/node.js';
import { paramsOrThrow, resultOrThrow } from '../validate/accepted.js';
import { withRelations } from '../validate/relations.js';
import { type Part, signatureValidator } from '../validate/signatures.js';
import type { Validator } from '../validate/validator.js';
import { ActiveCall } from './call.js';
import { withMiddleware } from './middleware.js';
import type { MountedMethod, Runner } from './mounted.types.js';
import { isAsyncItself, isStream, paramsNodes, resultNode, transformsValue } from './schemas.js';
import { withItemChecks } from './stream.js';

type Check = (result: unknown) => unknown;

const unchecked: Check = (result) => result;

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
  return withRelations(validate, method);
}

function createResultCheck(mounted: MountedMethod, node: Node | undefined): Check {
  if (!node || !(mounted.api.checkReturns || transformsValue(node))) return unchecked;
  const validate = compile(node, mounted.api.validators);
  const subject = `${isStream(mounted.method) ? 'An item' : 'The result'} of ${mounted.name}`;
  return node.async
    ? async (result) => resultOrThrow(await validate(result), subject)
    : (result) => resultOrThrow(validate(result), subject);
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

function createCallbackRunner(mounted: MountedMethod, checkResult: Check): Runner {
  const { method } = mounted;
  const { callback } = method;
  const nodes = paramsNodes(mounted);
  const validate = paramsValidator(mounted, nodes);
  const allowsDryRun = method.readonly || method.dryRun;
  const streams = isStream(method);

  function runCallback(dataset: Dataset, options: CallOptions | undefined): unknown {
    if (options?.dryRun && !allowsDryRun) {
      throw new BadRequest(`Method ${mounted.name} does not support a dry run`);
    }
    const result = callback(paramsOrThrow(dataset), new ActiveCall(mounted, options));
    if (streams) return withItemChecks(result as AsyncGenerator, checkResult, options);
    return isThenable(result) ? Promise.resolve(result).then(checkResult) : checkResult(result);
  }

  if (nodes.some((node) => node.async)) {
    return async (params = {}, options) => runCallback(await validate(params), options);
  }
  const run: Runner = (params = {}, options) => runCallback(validate(params), options);
  return isAsyncItself(method) ? alwaysAsync(run) : run;
}

/** Runs a method inside its middleware, skipping the `passed` outermost layers. */
export function createRunner(mounted: MountedMethod, passed: number): Runner {
  const node = resultNode(mounted);
  const checkResult = createResultCheck(mounted, node);
  const withRollback = (runner: Runner, isInside: boolean): Runner =>
    mounted.api.transactions?.withRollback(mounted, runner, isInside) ?? runner;
  const run = withRollback(createCallbackRunner(mounted, checkResult), true);
  const layers = [...mounted.topic.use.slice(passed), ...mounted.method.use];
  if (layers.length === 0) return run;
  // Middleware returns an output value, which a spec with a transform would reject as input.
  const fitsOutput = node && !transformsValue(node) && !isStream(mounted.method);
  return withRollback(
    withMiddleware(mounted, layers, run, fitsOutput ? checkResult : unchecked),
    false,
  );
}
