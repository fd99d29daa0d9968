import { brand, McBainError } from '../../core/errors/errors.js';
import { unclaimed } from '../../core/errors/origin.js';

/**
 * No answer came from the API: the network failed, time ran out (504), or something else answered,
 * such as a proxy (502). The method may or may not have run.
 */
export class TransportError extends McBainError<'TransportError'> {
  /** The status of the answer that was not the API's, if there was one. */
  declare readonly responseStatus: number | undefined;

  constructor(
    message: string,
    options: { status?: number; responseStatus?: number | undefined; cause?: unknown } = {},
  ) {
    super(message, { status: 502, ...options, code: 'TransportError' });
    this.responseStatus = options.responseStatus;
    unclaimed(this);
  }
}

brand(TransportError, 'TransportError');
