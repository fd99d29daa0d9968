export type { AnyApi, Api, OpenedApi, SafeResult } from './core/api/api.types.js';
export { callMethod } from './core/api/call-method.js';
export { type ApiOptions, createApi } from './core/api/create-api.js';
export type { ErrorOf, MethodName, ParamsOf, ResultOf } from './core/api/infer.types.js';
export { methodsOf } from './core/api/methods-of.js';
export type { BaseBuilder } from './core/declare/base.types.js';
export type { MethodBuilder, SignatureBuilder } from './core/declare/builder.types.js';
export type {
  Call,
  CallLog,
  CallOptions,
  CallResponse,
  Logger,
  Progress,
} from './core/declare/call.types.js';
export type { Method, ParamOptions } from './core/declare/method.types.js';
export { middleware } from './core/declare/middleware.js';
export type {
  GuardCall,
  Middleware,
  MiddlewareCall,
  MiddlewareFor,
  Next,
  Passed,
} from './core/declare/middleware.types.js';
export { provide } from './core/declare/provide.js';
export type { RouteErrors } from './core/declare/route-errors.types.js';
export type { SecurityScheme } from './core/declare/security.js';
export type { Setup } from './core/declare/setup.types.js';
export { type Topic, topic } from './core/declare/topic.js';
export type { Catalogue, Translations } from './core/declare/translations.js';
export { BadRequest, McBainError, MethodError, NotFound } from './core/errors/errors.js';
export { BadResult, DefinitionError, RollbackError } from './core/errors/faults.js';
export type { Issue, Rejects } from './core/errors/rejects.types.js';
export type { CallEvent, Observer } from './core/observe/observer.types.js';
export type { Rules, Spec } from './core/specs/spec.types.js';
export { type Position, type WithId, withId } from './core/values/event-ids.js';
export { wrap, wrapMethod } from './core/wrap/wrap.js';
