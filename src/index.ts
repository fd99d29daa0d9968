export type { MethodBuilder, SignatureBuilder } from './core/declare/builder.types.js';
export type { Call, CallOptions, Logger, Progress } from './core/declare/call.types.js';
export type { Method, ParamOptions } from './core/declare/method.types.js';
export type { Middleware, MiddlewareCall, Next, Passed } from './core/declare/middleware.types.js';
export { provide } from './core/declare/provide.js';
export { type Topic, topic } from './core/declare/topic.js';
export type { AnyApi, Api, SafeResult } from './core/dispatch/api.types.js';
export { type ApiOptions, createApi } from './core/dispatch/create-api.js';
export {
  BadRequest,
  BadResult,
  DefinitionError,
  McBainError,
  MethodError,
  NotFound,
  RollbackError,
} from './core/errors/errors.js';
export type { Issue, Rejects } from './core/errors/rejects.types.js';
export type { Rules, Spec } from './core/specs/spec.types.js';
export { wrap, wrapMethod } from './core/wrap/wrap.js';
