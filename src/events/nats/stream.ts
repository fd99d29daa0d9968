import { hash } from 'node:crypto';
import type {
  Consumer,
  JetStreamClient,
  JetStreamManager,
  StreamInfo,
  StreamState,
} from '@nats-io/jetstream';
import type { Limits } from '../log.types.js';
import type { JetStream } from './connect.js';
import { fromRecord, type Stamped, toRecord } from './record.js';

const NANOSECONDS = 1e9;

/** The requests that a bus makes about its stream, whose one subject is its name. */
export class Stream {
  readonly #library: JetStream;
  readonly #manager: JetStreamManager;
  readonly #client: JetStreamClient;
  readonly #name: string;
  readonly #limits: Limits;

  constructor(library: JetStream, manager: JetStreamManager, name: string, limits: Limits) {
    this.#library = library;
    this.#manager = manager;
    this.#client = manager.jetstream();
    this.#name = name;
    this.#limits = limits;
  }

  /** Makes the stream if there is none. One that is made again has another epoch. */
  async state(): Promise<StreamState & { epoch: string }> {
    const { created, state } = await this.#manager.streams.info(this.#name).catch((error) => {
      if (error?.code !== this.#library.JetStreamApiCodes.StreamNotFound) throw error;
      return this.#create();
    });
    const epoch = hash('sha256', `${this.#name} ${created}`).slice(0, 16);
    return { ...state, epoch };
  }

  async #create(): Promise<StreamInfo> {
    const { streams } = this.#manager;
    const [name, { events, bytes }] = [this.#name, this.#limits];
    // Another process may be making it too, so a refusal counts only if there is still no stream.
    const refusal = await streams
      .add({ name, subjects: [name], max_msgs: events, max_bytes: bytes })
      .then(undefined, (error: unknown) => error);
    return streams.info(name).catch((error) => {
      throw Error.isError(refusal) ? refusal : error;
    });
  }

  /** Gives the message's number. The broker stores one token once in two minutes. */
  async publish(message: Stamped & { token: string }): Promise<number> {
    const options = { msgID: message.token, expect: { streamName: this.#name } };
    return (await this.#client.publish(this.#name, toRecord(message), options)).seq;
  }

  async stampAt(seq: number): Promise<string | undefined> {
    const stored = await this.#manager.streams.getMessage(this.#name, { seq });
    return stored ? fromRecord(stored.string()).stamp : undefined;
  }

  /** The consumer is in the broker's memory, so it does not outlive a crash that loses writes. */
  async consumerAfter(sequence: number): Promise<{ consumer: Consumer; pending: number }> {
    const info = await this.#manager.consumers.add(this.#name, {
      deliver_policy: 'by_start_sequence',
      opt_start_seq: sequence + 1,
      ack_policy: 'none',
      inactive_threshold: 10 * NANOSECONDS,
      mem_storage: true,
      num_replicas: 1,
    });
    const consumer = this.#client.consumers.getConsumerFromInfo(info);
    return { consumer, pending: info.num_pending };
  }
}
