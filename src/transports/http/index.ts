export type { CallInfo } from '../../endpoint/call-info.js';
export { createHandler } from './fetch/handler.js';
export type { Cors } from './guards/cors.js';
export type { Mount, StaticOptions } from './mounts/options.js';
export { createListener } from './node/listener.js';
export { type ServeOptions, type Server, serve } from './node/serve.js';
export type { HttpOptions, Limits } from './options.js';
