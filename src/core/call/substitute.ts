/** Checks what middleware returns in place of its method's result. */

import { compile } from '../compile/compile.js';
import { McBainError } from '../errors/errors.js';
import { claim } from '../errors/origin.js';
import { mapDataset, type Node } from '../specs/node.js';
import type { MountedMethod } from './mounted.types.js';
import type { ResultCheck } from './result.js';
import { isStream, validatorsOf } from './schemas.js';

/** What a caller gets who wants a result: nothing if the method may give that, and otherwise an error. */
function absentResult(mounted: MountedMethod, node: Node | undefined, status: number): unknown {
  const refuse = (): never => {
    const message = `${mounted.name} answered ${status} in place of a result, which only a plain HTTP request can take`;
    throw claim(new McBainError(message, { status: 406, code: 'NoResult' }), mounted.name, mounted);
  };
  if (isStream(mounted.method)) return refuse();
  if (!node) return undefined;
  const dataset = compile(node, validatorsOf(mounted), true)(undefined);
  return mapDataset(dataset, ({ issues, value }) => (issues ? refuse() : value));
}

/** A 304 or a redirect needs no result. Any other substitute goes through `check`. */
export function createSubstituteCheck(
  mounted: MountedMethod,
  node: Node | undefined,
  check: ResultCheck | undefined,
): ResultCheck {
  return (result, scope) => {
    const { state } = scope;
    const status = (result === undefined && state.response.status) || 200;
    if (status < 300 || status > 399) return check ? check(result, scope) : result;
    return state.takesStatus ? undefined : absentResult(mounted, node, status);
  };
}
