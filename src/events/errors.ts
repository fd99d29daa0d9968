import { McBainError, MethodError } from '../index.js';

/** A subscriber cannot go on without a gap (410). It should subscribe anew, and load the present state. */
export class EventsLost extends MethodError<'EventsLost', undefined> {
  constructor() {
    super('EventsLost', {
      status: 410,
      message: 'Some events are no longer available. Subscribe again without an id, and reload.',
    });
  }
}

/** A stream that just ended would look complete. With the code of a shutdown, its client resumes elsewhere. */
export const busClosed = (): McBainError =>
  new McBainError('The event bus is closed.', { status: 503, code: 'ServiceUnavailable' });
