import type { CallStart, Observer, Span } from './observer.types.js';

/** An observer that also sees a call start, and stays around it. The span that it starts is told of the end. */
export class Tracer implements Observer {
  readonly start: (call: CallStart) => Span;

  constructor(start: (call: CallStart) => Span) {
    this.start = start;
  }

  end(): void {}
}
