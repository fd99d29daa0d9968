import { compile } from '../compile/compile.js';
import { checkSpec } from '../declare/check-spec.js';
import { checkType, throwDefinitionError } from '../errors/declaring.js';
import { mapDataset, type Node } from '../specs/node.js';
import type { Spec } from '../specs/spec.types.js';
import { toNode } from '../specs/to-node.js';
import type { Validator } from '../validate/validator.js';
import { paramsOrThrow, resultOrThrow } from '../validate/value-or-throw.js';
import { isAsyncFunction, isThenable } from '../values/type-guards.js';
import type { Arguments, Expected, Returned, WrapOptions, Wrapped } from './wrap.types.js';

type AnyFunction = (...args: never) => unknown;

function isNdebug(): boolean {
  return !/^(|0|false|no|off)$/i.test(globalThis.process?.env?.NDEBUG ?? '');
}

function compileOnFirstUse(node: Node): Validator {
  let validate: Validator | undefined;
  return (value) => {
    validate ??= compile(node);
    return validate(value);
  };
}

function withValidation(
  specs: readonly Spec[],
  returns: Spec | undefined,
  fn: AnyFunction,
  options: WrapOptions,
): AnyFunction {
  checkType('wrap', 'the third argument', fn, 'function');
  const name = fn.name || 'a wrapped function';
  if (!Array.isArray(specs)) throwDefinitionError(`Arguments of ${name}`, 'give a list of specs.');
  checkSpec(`Arguments of ${name}`, specs);
  if (returns !== undefined) checkSpec(`Result of ${name}`, returns);
  if (options.check === false || isNdebug()) return fn;

  const mayAwait = isAsyncFunction(fn);
  const argumentsNode = toNode(specs, { unknown: 'reject', mayAwait });
  const resultNode = returns && toNode(returns, { unknown: 'strip', mayAwait });
  const validate = compileOnFirstUse(argumentsNode);
  const validateResult = resultNode && compileOnFirstUse(resultNode);
  const checkResult = (result: unknown): unknown =>
    validateResult
      ? mapDataset(validateResult(result), (dataset) =>
          resultOrThrow(dataset, `The result of ${name}`),
        )
      : result;

  function wrapped(this: unknown, ...args: unknown[]): unknown {
    return mapDataset(validate(args), (dataset) => {
      const result: unknown = Reflect.apply(fn, this, paramsOrThrow(dataset) as unknown[]);
      return isThenable(result) ? Promise.resolve(result).then(checkResult) : checkResult(result);
    });
  }
  async function wrappedAsync(this: unknown, ...args: unknown[]): Promise<unknown> {
    return wrapped.apply(this, args);
  }
  const isAsync = mayAwait || argumentsNode.async || resultNode?.async;
  return Object.defineProperties(isAsync ? wrappedAsync : wrapped, {
    name: { value: fn.name },
    length: { value: fn.length },
  });
}

/**
 * Checks a plain function's arguments, their number and its result. Rejects are keyed by position.
 * A list of specs as `returns` means several results, and `undefined` leaves the result unchecked.
 *
 * @example
 * const area = wrap(['number', 'number'], 'number', (width, height) => width * height);
 */
export function wrap<
  const TSpecs extends readonly Spec[],
  const TReturns extends Spec | undefined,
  TReturned extends Returned & Expected<TReturns>,
>(
  specs: TSpecs,
  returns: TReturns,
  fn: (...args: Arguments<TSpecs, 'output'>) => TReturned,
  options: WrapOptions = {},
): (...args: Arguments<TSpecs, 'input'>) => Wrapped<TSpecs, TReturns, TReturned> {
  return withValidation(specs, returns, fn, options) as never; // validation is what makes the type true
}

/** Like `wrap`, for a function that uses `this`. */
export function wrapMethod<
  TThis,
  const TSpecs extends readonly Spec[],
  const TReturns extends Spec | undefined,
  TReturned extends Returned & Expected<TReturns>,
>(
  specs: TSpecs,
  returns: TReturns,
  fn: (this: TThis, ...args: Arguments<TSpecs, 'output'>) => TReturned,
  options: WrapOptions = {},
): (this: TThis, ...args: Arguments<TSpecs, 'input'>) => Wrapped<TSpecs, TReturns, TReturned> {
  return withValidation(specs, returns, fn, options) as never; // validation is what makes the type true
}
