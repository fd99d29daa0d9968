/** The subscriptions of a link, which can move to another connection. */

import type { Msg, NatsConnection, Subscription } from '@nats-io/transport-node';

export interface Listener {
  readonly subject: string;
  readonly queue: string | undefined;
  receive(message: Msg): void;
  onError(error: unknown): void;
}

export class Listeners {
  /** The first subscription that the broker has refused. */
  refusal: Error | undefined;
  readonly #subscriptions = new Map<Listener, Subscription>();
  /** What a new connection has received while the old one may still bring earlier messages. */
  #early: (() => void)[] | undefined;

  /** A callback that threw would break the connection, so its error goes to `onError`. */
  add(connection: NatsConnection, listener: Listener): void {
    const { subject, queue, receive, onError } = listener;
    const deliver = (message: Msg): void => {
      try {
        receive(message);
      } catch (thrown) {
        onError(thrown);
      }
    };
    const subscription = connection.subscribe(subject, {
      ...(queue && { queue }),
      callback: (error, message) => {
        if (error) {
          this.refusal ??= error;
          onError(error);
        } else if (this.#early && !queue && this.#subscriptions.get(listener) === subscription)
          this.#early.push(() => deliver(message));
        else deliver(message);
      },
    });
    this.#subscriptions.set(listener, subscription);
  }

  /** Forgets the listeners that match, and returns their subscriptions, which are still open. */
  remove(matches: (listener: Listener) => boolean): Subscription[] {
    const found = [...this.#subscriptions].filter(([listener]) => matches(listener));
    for (const [listener] of found) this.#subscriptions.delete(listener);
    return found.map(([, subscription]) => subscription);
  }

  /**
   * Subscribes on `next`, and then has `end` end the old subscriptions. Outside a queue group no
   * message is missed or early, but one may arrive twice.
   */
  async moveTo(next: NatsConnection, end: (old: Subscription[]) => Promise<void>): Promise<void> {
    const old = [...this.#subscriptions.values()];
    const early: (() => void)[] = [];
    this.#early = early;
    try {
      for (const listener of [...this.#subscriptions.keys()]) this.add(next, listener);
      await end(old);
    } finally {
      this.#early = undefined;
      for (const deliver of early) deliver();
    }
  }
}
