import { DefinitionError, MethodError } from '../errors/errors.js';
import { toNode } from '../specs/to-node.js';
import { interpret } from '../validate/validator.js';
import type { MountedMethod } from './mounted.types.js';
import { outputOrThrow } from './result.js';

/** The error for `call.fail(code, data)`. Its data is checked like a result. */
export function createDeclaredError(
  { name, method }: MountedMethod,
  code: unknown,
  data: unknown,
): Error {
  const declared = method.errors.find((error) => error.code === code);
  if (!declared) {
    return new DefinitionError(
      `Method ${name} failed with ${String(code)}, which it does not declare with .throws().`,
    );
  }
  const { status, description: message, data: spec } = declared;
  const checked = spec && interpret(toNode(spec, { unknown: 'strip' }))(data);
  return new MethodError(declared.code, {
    status,
    message,
    data: checked && outputOrThrow(checked, data, `The data of ${declared.code} from ${name}`),
  });
}
