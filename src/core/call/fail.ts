import { MethodError } from '../errors/errors.js';
import { DefinitionError } from '../errors/faults.js';
import { withoutStack } from '../errors/without-stack.js';
import { toNode } from '../specs/to-node.js';
import { interpret } from '../validate/validator.js';
import { errorsOf } from './method-middleware.js';
import type { MountedMethod } from './mounted.types.js';
import { outputOrThrow } from './result.js';

/** The error for `call.fail(code, data)`. Its data is checked like a result. */
export function createDeclaredError(
  mounted: MountedMethod,
  code: unknown,
  data: unknown,
  isRemote: boolean,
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
  const options = {
    status,
    message: description || declared.code,
    data: checked && outputOrThrow(checked, data, `The data of ${declared.code} from ${name}`),
  };
  const create = (): Error => new MethodError(declared.code, options);
  return isRemote && status < 500 ? withoutStack(create) : create();
}
