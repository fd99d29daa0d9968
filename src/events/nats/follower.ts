import type { Consumer, ConsumerMessages } from '@nats-io/jetstream';
import type { History } from '../history.js';
import { fromRecord } from './record.js';
import type { Stream } from './stream.js';

/** With the library's defaults, a dead broker would be noticed after 45 seconds. */
const BATCH = { max_messages: 1000, expires: 1000, idle_heartbeat: 500 };
/** The library stops counting heartbeats while it is disconnected. */
const BATCH_MILLISECONDS = 5000;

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
  #batch: ConsumerMessages | undefined;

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

  /** Checks the stream, and then makes a consumer or reads a batch. After a failure, call `dropConsumer`. */
  async step(): Promise<void> {
    const history = this.#history;
    const asking = [...this.#waiters];
    const { epoch, first_seq, last_seq } = await this.#stream.state();
    const oldest = Math.max(first_seq - 1, 0);
    const { head } = history;
    if (epoch !== head.epoch || head.sequence < oldest || head.sequence > last_seq) {
      this.dropConsumer();
      history.restart(epoch, oldest);
    }
    // The next step checks that the stream was not made again before its consumer was.
    if (!this.#consumer) return this.#makeConsumer(oldest, last_seq);

    for (const waiter of asking) waiter.target = Math.min(waiter.target, last_seq);
    this.#releaseWaiters();
    await this.#readBatch(this.#consumer);
    // The next message was lost on its way, or deleted. A new consumer shows which.
    if (history.head === head && head.sequence < last_seq) this.dropConsumer();
  }

  dropConsumer(): void {
    this.#batch?.stop();
    this.#consumer?.delete().catch(() => {}); // the broker removes an idle one anyway
    this.#consumer = undefined;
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

  async #readBatch(consumer: Consumer): Promise<void> {
    const history = this.#history;
    const batch = await consumer.fetch(BATCH);
    this.#batch = batch;
    const timer = setTimeout(() => batch.stop(), BATCH_MILLISECONDS);
    try {
      for await (const message of batch) {
        const { deliverySequence, streamSequence } = message.info;
        const { epoch, sequence } = history.head;
        if (deliverySequence !== ++this.#delivered || streamSequence <= sequence)
          return this.dropConsumer();
        if (streamSequence > sequence + 1) history.restart(epoch, streamSequence - 1);
        const record = fromRecord(message.string());
        history.add(record, record.stamp);
        this.#releaseWaiters();
      }
    } finally {
      clearTimeout(timer);
    }
  }

  #releaseWaiters(): void {
    for (const waiter of this.#waiters)
      if (waiter.target <= this.#history.head.sequence || waiter.isEnough()) waiter.release();
  }
}
