import type { ApiDefinition } from '../call/mounted.types.js';
import { isErrorOf } from '../call/own-errors.js';
import { propertyOf } from '../values/type-guards.js';

export type IsError = (error: unknown, name: string, code?: string) => boolean;

/** Implements `api.isError`. */
export function errorTestOf(api: ApiDefinition): IsError {
  return (error, name, code) =>
    isErrorOf(error, api.methods.get(name)) &&
    (code === undefined || propertyOf(error, 'code') === code);
}
