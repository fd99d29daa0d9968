export { BadRequest, McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
export type { AsJson, Client, ClientCallOptions, ClientOptions } from './client.types.js';
export { createClient } from './create-client.js';
export { TransportError } from './transport-error.js';
