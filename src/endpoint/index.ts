export type { Problem } from '../core/errors/problem.types.js';
export type { CallInfo } from './call-info.js';
export { createEndpoint } from './public.js';
export type {
  EndpointAnswer,
  EndpointOptions,
  EndpointReply,
  EndpointRequest,
  PublicEndpoint as Endpoint,
  StreamError,
} from './public.types.js';
