/** Checks what a callback returned: a value, or each item of a stream. */

import { compile } from '../compile/compile.js';
import { BadResult } from '../errors/faults.js';
import type { Dataset, Node } from '../specs/node.js';
import { badResult } from '../validate/value-or-throw.js';
import { isAsyncIterable, isThenable } from '../values/type-guards.js';
import type { MountedMethod } from './mounted.types.js';
import { ofResult } from './own-errors.js';
import { isStream, validatorsOf } from './schemas.js';
import type { CallScope } from './scope.js';
import { keepToJson } from './to-json.js';

type Check = (value: unknown) => unknown;

export type ResultCheck = (result: unknown, scope: CallScope) => unknown;

const unchecked: Check = (value) => value;

/** The validated copy of `original`. `subject` reads like `The result of math.add`. */
export function outputOrThrow(
  dataset: Dataset,
  original: unknown,
  subject: string,
  mounted?: MountedMethod,
): unknown {
  if (dataset.issues) {
    const error = badResult(dataset.issues, subject);
    throw mounted ? ofResult(error, mounted) : error;
  }
  if (typeof dataset.value === 'object' && !dataset.lostNoToJson)
    keepToJson(dataset.value, original);
  return dataset.value;
}

function createChecks(
  mounted: MountedMethod,
  node: Node | undefined,
): [result: Check, item: Check] {
  if (!node) return [unchecked, unchecked];
  const { name } = mounted;
  const validate = compile(node, validatorsOf(mounted), true);
  const checkOf = (subject: string): Check =>
    node.async
      ? async (value) => outputOrThrow(await validate(value), value, subject, mounted)
      : (value) => outputOrThrow(validate(value), value, subject, mounted);
  return [checkOf(`The result of ${name}`), checkOf(`An item of ${name}`)];
}

/** Whether the spec describes the iterable itself, as `v.instance(Readable)` does, and not its items. */
function passesWhole(items: unknown, check: Check): boolean | PromiseLike<boolean> {
  const onError = (error: unknown): false => {
    if (error instanceof BadResult) return false;
    throw error;
  };
  try {
    const output = check(items);
    return isThenable(output) ? output.then((value) => value === items, onError) : output === items;
  } catch (error) {
    return onError(error);
  }
}

/** Any async iterable is a stream, whether a generator method yields it or a callback returns it. */
export function createResultCheck(mounted: MountedMethod, node: Node | undefined): ResultCheck {
  const [checkResult, checkItem] = createChecks(mounted, node);
  const isGenerator = isStream(mounted.method);

  function checkStream(items: AsyncIterable<unknown>, scope: CallScope): unknown {
    const stream = scope.state.hold(items, scope);
    const checked = (isWhole: boolean): unknown =>
      isWhole ? stream.result : stream.map(checkItem);
    const isWhole = !node || (!isGenerator && passesWhole(items, checkResult));
    return typeof isWhole === 'boolean' ? checked(isWhole) : isWhole.then(checked);
  }

  return (result, scope) =>
    typeof result === 'object' && isAsyncIterable(result)
      ? checkStream(result, scope)
      : checkResult(result);
}
