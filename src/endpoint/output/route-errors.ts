import type { ApiDefinition } from '../../core/call/mounted.types.js';
import { outputOrThrow } from '../../core/call/result.js';
import { compile } from '../../core/compile/compile.js';
import { toNode } from '../../core/specs/to-node.js';
import { markHandled } from '../../core/values/promises.js';
import { isThenable } from '../../core/values/type-guards.js';
import type { Problem } from '../wire-format.js';
import { jsonOf } from './json.js';

function refusePromise<TValue>(value: TValue | Promise<TValue>): TValue {
  if (!isThenable(value)) return value;
  markHandled(Promise.resolve(value));
  throw new TypeError('routeErrors.format and its spec must be synchronous.');
}

const hasDetail = (problem: Problem): problem is Problem & { detail: string } =>
  problem.detail !== undefined;

/** Runs the API's `routeErrors.format`, if it has one, and checks what that returns as a result is checked. */
export function routeErrorFormatter(
  api: ApiDefinition,
): ((problem: Problem) => string) | undefined {
  const { format, spec } = api.routeErrors ?? {};
  if (!format) return undefined;
  let validate: ReturnType<typeof compile> | undefined;
  return (problem) => {
    const body = refusePromise(
      format(hasDetail(problem) ? problem : { ...problem, detail: problem.title }),
    );
    if (!spec || !api.checkReturns) return refusePromise(jsonOf(body));
    validate ??= compile(toNode(spec, { unknown: 'strip' }), api.validators);
    const checked = outputOrThrow(
      refusePromise(validate(body)),
      body,
      'The result of routeErrors.format',
    );
    return refusePromise(jsonOf(checked));
  };
}
