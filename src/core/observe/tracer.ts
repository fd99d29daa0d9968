import type { CallStart, Observed, Observer, Span } from './observer.types.js';

/** An observer that also sees a call start, and stays around it. The span that it starts is told of the end. */
export class Tracer implements Observer {
  readonly start: (call: CallStart, state: Observed) => Span;

  constructor(start: Tracer['start']) {
    this.start = start;
  }

  end(): void {}
}
