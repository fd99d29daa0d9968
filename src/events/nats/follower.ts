import type { Consumer, ConsumerMessages, JsMsg } from '@nats-io/jetstream';
import type { History } from '../history.js';
import { fromRecord } from './record.js';
import type { Stream } from './stream.js';

/** A broker of version 2.9 may let a pull expire without saying so, which stalls the reader. So pulls last long. */
const PULLS = {
  max_messages: 1000,
  expires: 3_600_000,
  idle_heartbeat: 5000,
  abort_on_missing_resource: true,
};
/** How often the stream is checked. That also shows a dead broker or consumer, long before heartbeats would. */
const CHECK_MILLISECONDS = 1000;

interface Waiter {
  isEnough(): boolean;
  release(): void;
  /** The stream's last number, as of a check that began after the wait did. */
  target: number;
}

/**
 * Copies a stream into a history, through the one consumer of a bus. The consumer has no filter, so
 * a missing number shows a gap. JetStream itself, and its ordered consumers, skip one in silence.
 */
export class Follower {
  readonly #stream: Stream;
  readonly #history: History;
  readonly #waiters = new Set<Waiter>();
  #consumer: Consumer | undefined;
  #delivered = 0;
  #reading: ConsumerMessages | undefined;
  #pause: PromiseWithResolvers<void> | undefined;

  constructor(stream: Stream, history: History) {
    this.#stream = stream;
    this.#history = history;
  }

  /** Implements `Log.catchUp`. */
  catchUp(isEnough: () => boolean, signal: AbortSignal): Promise<void> {
    if (isEnough() || signal.aborted) return Promise.resolve();
    const { promise, resolve } = Promise.withResolvers<void>();
    const release = (): void => {
      this.#waiters.delete(waiter);
      signal.removeEventListener('abort', release);
      resolve();
    };
    const waiter: Waiter = { isEnough, release, target: Number.POSITIVE_INFINITY };
    this.#waiters.add(waiter);
    signal.addEventListener('abort', release);
    return promise;
  }

  /** Checks the stream, and then makes a consumer or lets it read a while. After a failure, call `dropConsumer`. */
  async step(): Promise<void> {
    const history = this.#history;
    const asking = [...this.#waiters];
    const { head } = history;
    const { epoch, first_seq, last_seq } = await this.#stream.state();
    const oldest = Math.max(first_seq - 1, 0);
    // While there is a consumer, what the stream has dropped may still be on its way here.
    const isOvertaken = !this.#consumer && history.head.sequence < oldest;
    if (epoch !== head.epoch || head.sequence > last_seq || isOvertaken) {
      this.dropConsumer();
      history.restart(epoch, oldest);
    }
    // The next step checks that the stream was not made again before its consumer was.
    if (!this.#consumer) return this.#makeConsumer(oldest, last_seq);

    for (const waiter of asking) waiter.target = Math.min(waiter.target, last_seq);
    this.#releaseWaiters();
    await this.#readAWhile(this.#consumer);
    // The next message was lost on its way, or deleted. A new consumer shows which.
    if (history.head === head && head.sequence < last_seq) this.dropConsumer();
  }

  dropConsumer(): void {
    this.#reading?.stop();
    this.#consumer?.delete().catch(() => {}); // the broker removes an idle one anyway
    this.#consumer = this.#reading = undefined;
    this.#pause?.resolve();
  }

  async #makeConsumer(oldest: number, last: number): Promise<void> {
    const { epoch, sequence, stamp } = this.#history.head;
    const { consumer, pending } = await this.#stream.consumerAfter(sequence);
    [this.#consumer, this.#delivered] = [consumer, 0];
    const isRewritten = stamp && ((await this.#stream.stampAt(sequence)) ?? stamp) !== stamp;
    const isEndDeleted = pending === 0 && sequence < last;
    if (!isRewritten && !isEndDeleted) return;
    this.dropConsumer();
    this.#history.restart(epoch, isRewritten ? oldest : last);
  }

  async #readAWhile(consumer: Consumer): Promise<void> {
    const pause = Promise.withResolvers<void>();
    this.#pause = pause;
    if (!this.#reading) {
      const reading = await consumer.consume({ ...PULLS, callback: (one) => this.#add(one) });
      this.#reading = reading;
      void reading.closed().then((error) => {
        if (this.#reading !== reading) return;
        this.#pause?.reject(error ?? new Error('its consumer has stopped'));
        this.dropConsumer();
      });
    }
    const timer = setTimeout(pause.resolve, CHECK_MILLISECONDS);
    await pause.promise.finally(() => clearTimeout(timer));
  }

  #add(message: JsMsg): void {
    const history = this.#history;
    const { deliverySequence, streamSequence } = message.info;
    const { epoch, sequence } = history.head;
    if (deliverySequence !== ++this.#delivered || streamSequence <= sequence) {
      this.dropConsumer();
      return;
    }
    if (streamSequence > sequence + 1) history.restart(epoch, streamSequence - 1);
    const record = fromRecord(message.string());
    history.add(record, record.stamp);
    this.#releaseWaiters();
  }

  #releaseWaiters(): void {
    for (const waiter of this.#waiters)
      if (waiter.target <= this.#history.head.sequence || waiter.isEnough()) waiter.release();
  }
}
