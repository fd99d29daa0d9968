export type { Typed as TypedApi, Untyped as UntypedApi } from '../client/client.types.js';
export type {
  AnswerMessage,
  Caller,
  CallerOptions,
  OutgoingCall,
  SendCall,
} from './caller.types.js';
export { createCaller } from './create-caller.js';
