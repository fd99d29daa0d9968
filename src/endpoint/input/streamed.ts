import { McBainError } from '../../core/errors/errors.js';
import type { EndpointCall } from '../call.js';
import type { Backend, StreamedInput } from '../endpoint.types.js';

/** Ends a streamed body with its call, however that ends. A gateway has no way to pass one on. */
export function attachStream(streamed: StreamedInput, call: EndpointCall, backend: Backend): void {
  const stopListening = call.scope.onAbort((reason) => streamed.abort(reason));
  call.afterEnd(call.scope, () => {
    stopListening();
    streamed.end();
  });
  if (backend.isRemote)
    throw new McBainError(
      'A gateway cannot pass on a body as a stream. Declare it as bytes, or serve the API itself.',
      { status: 501, code: 'NotImplemented' },
    );
}
