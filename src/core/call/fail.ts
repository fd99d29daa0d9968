import type { FailOptions } from '../declare/call.types.js';
import { checkKeys, checkType } from '../errors/declaring.js';
import { MethodError } from '../errors/errors.js';
import { DefinitionError } from '../errors/faults.js';
import { toNode } from '../specs/to-node.js';
import { interpret } from '../validate/validator.js';
import { errorsOf } from './method-middleware.js';
import type { MountedMethod } from './mounted.types.js';
import { errorOfCall } from './own-errors.js';
import { outputOrThrow } from './result.js';
import type { CallState } from './state.js';

export type Fail = (code: unknown, data?: unknown, options?: FailOptions) => never;

/** Implements `call.fail`. The data is checked like a result. */
export function failOf(mounted: MountedMethod, state: CallState): Fail {
  return function fail(...given) {
    throw createDeclaredError(mounted, state, fail, given);
  };
}

function createDeclaredError(
  mounted: MountedMethod,
  state: CallState,
  madeBy: Fail,
  [code, data, given = {}]: Parameters<Fail>,
): Error {
  const { name } = mounted;
  mounted.errors ??= errorsOf(mounted);
  const declared = mounted.errors.find((error) => error.code === code);
  if (!declared) {
    return new DefinitionError(
      `Method ${name} failed with ${String(code)}, which it does not declare with .throws().`,
    );
  }
  const { status, description, data: spec } = declared;
  const checked = spec && interpret(toNode(spec, { unknown: 'strip' }))(data);
  const where = `call.fail in ${name}`;
  checkKeys(where, 'option', given, ['message', 'cause']);
  if (given.message !== undefined) checkType(where, 'message', given.message, 'string');
  const options = {
    ...given,
    status,
    message: given.message || description || declared.code,
    data:
      checked && outputOrThrow(checked, data, `The data of ${declared.code} from ${name}`, mounted),
  };
  return errorOfCall(mounted, state, status, () => new MethodError(declared.code, options), {
    madeBy,
  });
}
