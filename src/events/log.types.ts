/** An event as it is stored. */
export interface Message {
  /** The name of the event and its key. A subscriber follows one channel. */
  readonly channel: string;
  /** The same in each attempt to publish one event. */
  readonly token: string | undefined;
  /** The packed event. */
  readonly text: string;
}

/** What gives messages their order, and adds them to a process's `History`. */
export interface Log {
  /** Stores a message, or rejects soon after `deadline`, which is a time of `performance.now()`. */
  append(message: Message, deadline: number): Promise<void>;
  /** Resolves once the history has all that the log has now, or `isEnough` holds, or `signal` aborts. */
  catchUp(isEnough: () => boolean, signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** How much history is kept. */
export interface Limits {
  readonly events: number;
  readonly bytes: number;
}
