/** The path of one call: validate the parameters, run the callback, check the result. */
import { BadRequest, BadResult } from '../errors/errors.js';
import { type Dataset, isThenable } from '../spec/node.js';
import { summarize, toFindings } from '../validate/findings.js';
import { interpret } from '../validate/validator.js';
import { ActiveCall, type CallSibling } from './call.js';
import type { CallOptions } from './call.types.js';
import type { Route, Runner } from './route.types.js';
import { isAsync, paramsNode, resultNode } from './schemas.js';

export function acceptedParams(dataset: Dataset): unknown {
  if (!dataset.issues) return dataset.value;
  throw new BadRequest('Parameters failed validation', toFindings(dataset.issues));
}

export function acceptedResult(dataset: Dataset, name: string): unknown {
  if (!dataset.issues) return dataset.value;
  const findings = toFindings(dataset.issues);
  const problem = summarize(findings.issues, 'it');
  throw new BadResult(`The result of ${name} failed validation: ${problem}`, findings);
}

function resultCheck(route: Route): (result: unknown) => unknown {
  const node = resultNode(route);
  if (!node) return (result) => result;
  const validate = interpret(node);
  return node.async
    ? async (result) => acceptedResult(await validate(result), route.name)
    : (result) => acceptedResult(validate(result), route.name);
}

/** Makes every outcome of `run` a promise, without the extra turns that `async` would take. */
function promising(run: Runner): Runner {
  return (params, options) => {
    try {
      return Promise.resolve(run(params, options));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

export function createRunner(route: Route, callSibling: CallSibling): Runner {
  const { callback } = route.method;
  const node = paramsNode(route);
  const validate = interpret(node);
  const checkResult = resultCheck(route);

  function proceed(dataset: Dataset, options: CallOptions | undefined): unknown {
    const result = callback(acceptedParams(dataset), new ActiveCall(route, options, callSibling));
    return isThenable(result) ? Promise.resolve(result).then(checkResult) : checkResult(result);
  }

  if (node.async) {
    return async (params = {}, options) => proceed(await validate(params), options);
  }
  const run: Runner = (params = {}, options) => proceed(validate(params), options);
  return isAsync(route) ? promising(run) : run;
}
