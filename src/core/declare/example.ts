import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { TYPE_TESTS } from '../specs/rule-table.js';
import { isBlob, isDate, isPlainObject, isSetOrMap, isUint8Array } from '../values/type-guards.js';
import type { Example } from './method.types.js';

function hasJsonForm(value: unknown): boolean {
  if (typeof value === 'number' || isDate(value)) return Number.isFinite(Number(value));
  if (typeof value !== 'object' || value === null)
    return typeof value !== 'function' && typeof value !== 'symbol';
  if (isUint8Array(value) || isBlob(value)) return true;
  if (Array.isArray(value) || isSetOrMap(value)) return [...value].every(hasJsonForm);
  return isPlainObject(value) && Object.values(value).every(hasJsonForm);
}

/** Checks only an example's shape. `mcbain test` runs it and compares the result. */
export function checkExample(method: string, example: Example): void {
  const where = `An example of method ${method}`;
  checkKeys(where, 'key', example, ['summary', 'params', 'result', 'error', 'test']);
  const { summary = '', params = {}, result, error, test = true } = example;
  checkType(where, 'summary', summary, 'string');
  checkType(where, 'test', test, 'boolean');
  if (!TYPE_TESTS.hash(params)) throwDefinitionError(where, 'params must be an object.');
  if (!hasJsonForm([params, result]))
    throwDefinitionError(
      where,
      'the manual holds it as JSON, so it cannot have NaN, Infinity, a function or an instance of a class.',
    );
  if (error === undefined) return;
  if (result !== undefined) throwDefinitionError(where, 'give a result or an error, not both.');
  if (typeof error !== 'string')
    checkKeys(where, 'error field', error, ['code', 'status', 'rejects', 'data']);
}
