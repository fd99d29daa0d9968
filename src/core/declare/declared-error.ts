import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { checkSyncSpec } from './check-spec.js';
import type { ErrorDefinition, ErrorOptions } from './method.types.js';
import { checkName } from './names.js';

const RESERVED = [
  'McBainError',
  'NotFound',
  'BadRequest',
  'BadResult',
  'DefinitionError',
  'RollbackError',
  'TransportError',
  'InternalError',
];

/** `owner` reads like `method add`. */
export function declareError(
  owner: string,
  earlier: readonly ErrorDefinition[],
  code: unknown,
  options: ErrorOptions,
): ErrorDefinition {
  checkName('error', code, owner);
  const where = `Error ${code} of ${owner}`;
  if (RESERVED.includes(code))
    throwDefinitionError(where, "that is the code of one of mcbain's own errors.");
  if (earlier.some((error) => error.code === code))
    throwDefinitionError(where, 'it is declared twice.');
  checkKeys(where, 'option', options, ['status', 'description', 'data']);
  const { status, description = '', data } = options;
  if (!Number.isInteger(status) || status < 400 || status > 599) {
    throwDefinitionError(where, 'status must be an integer from 400 to 599.');
  }
  checkType(where, 'the description', description, 'string');
  if (data !== undefined) checkSyncSpec(where, data);
  return { code, status, description, data };
}
