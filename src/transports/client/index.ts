export { methodsOf } from '../../core/api/methods-of.js';
export { BadRequest, McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
export type { Client, ClientCallOptions, ClientOptions } from './client.types.js';
export { createClient } from './create-client.js';
export { TransportError } from './transport-error.js';
export type { AsJson, AsNative } from './values.types.js';
