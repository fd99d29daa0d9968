/** Lets an observer also see a call start, and stay around it, which tracing needs. */
import type { HeadersInput } from '../declare/call.types.js';
import type { Observer } from './observers.js';

export interface CallStart {
  /** Undefined for a name that is no method's. */
  readonly method: string | undefined;
  readonly transport: string;
  readonly headers: HeadersInput | undefined;
}

/** The observer of one call. */
export interface Span extends Observer {
  /** Runs the call, as it is, with the span active. */
  run<TResult>(work: () => TResult): TResult;
}

export const hasSpans = (observers: readonly Observer[]): boolean =>
  observers.some((observer) => observer['~start']);

/** Runs `work` inside the spans of a call. It gets the observers to tell of that call's end. */
export function withSpans<TResult>(
  observers: readonly Observer[],
  start: CallStart,
  work: (observers: readonly Observer[]) => TResult,
): TResult {
  const told: Observer[] = [];
  let run = (): TResult => work(told);
  for (const observer of observers) {
    let span: Span | undefined;
    try {
      span = observer['~start']?.(start);
    } catch (error) {
      console.error('An observer failed:', error);
    }
    told.push(span ?? observer);
    const [around, inner] = [span, run];
    if (around) run = () => around.run(inner);
  }
  return run();
}
