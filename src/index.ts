export type { MethodBuilder, SignatureBuilder } from './declare/builder.types.js';
export type { Method, ParamOptions } from './declare/method.types.js';
export { provide } from './declare/provide.js';
export { type Topic, topic } from './declare/topic.js';
export type { AnyApi, Api, SafeResult } from './dispatch/api.types.js';
export type { Call, CallOptions, Logger, Progress } from './dispatch/call.types.js';
export { type ApiOptions, createApi } from './dispatch/create-api.js';
export type { Middleware, MiddlewareCall, Next, Passed } from './dispatch/middleware.types.js';
export {
  BadRequest,
  BadResult,
  DefinitionError,
  McBainError,
  MethodError,
  NotFound,
  RollbackError,
} from './errors/errors.js';
export type { Issue, Rejects } from './errors/rejects.types.js';
export type { Rules, Spec } from './spec/spec.types.js';
export { wrap, wrapMethod } from './wrap/wrap.js';
