export type { MethodBuilder } from './declare/builder.types.js';
export type { Method, ParamOptions } from './declare/method.types.js';
export { provide } from './declare/provide.js';
export { type Topic, topic } from './declare/topic.js';
export type { AnyApi, Api, SafeResult } from './dispatch/api.types.js';
export type { Call, CallOptions } from './dispatch/call.types.js';
export { type ApiOptions, createApi } from './dispatch/create-api.js';
export {
  BadRequest,
  BadResult,
  DefinitionError,
  McBainError,
  MethodError,
  NotFound,
} from './errors/errors.js';
export type { Issue, Rejects } from './errors/rejects.types.js';
export type { Rules, Spec } from './spec/spec.types.js';
