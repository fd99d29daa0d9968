import { hash } from 'node:crypto';
import { DefinitionError } from '../index.js';
import type { Bus, BusOptions, EventSpecs, PublishOptions, SubscribeOptions } from './bus.types.js';
import { type Encoder, encoderOf } from './encode.js';
import { busClosed } from './errors.js';
import { History, sizeOf } from './history.js';
import { memoryLog } from './memory-log.js';
import { natsLog } from './nats/nats-log.js';
import { channelToFollow, channelToPublish, checkBus } from './options.js';
import { type Source, Subscription } from './subscription.js';

/** With its headers, an event of this size fits the largest message of a broker's default settings. */
const MAX_EVENT_BYTES = 1_000_000;
const PUBLISH_MILLISECONDS = 10_000;

/**
 * Makes an event bus. Each subscriber gets every event once and in order, or `EventsLost`.
 *
 * @example
 * const bus = await createBus({ events: { paid: Invoice } });
 * await bus.publish('paid', invoice, { key: orgId });
 */
export async function createBus<const TEvents extends EventSpecs>(
  options: BusOptions<TEvents>,
): Promise<Bus<TEvents>> {
  const limits = checkBus(options);
  const encoders = new Map(
    Object.entries(options.events).map(([name, spec]) => [name, encoderOf(name, spec)]),
  );
  const maxBytes = Math.min(MAX_EVENT_BYTES, limits.bytes);
  const history = new History(limits);
  const log = options.nats
    ? await natsLog(options.nats, history, limits, close)
    : memoryLog(history);
  const source: Source = { history, log, active: new Set(), isClosed: false };
  /** The end of the last publish under way in each channel. The next waits for it, so no retry is overtaken. */
  const turns = new Map<string, Promise<unknown>>();
  let closing: Promise<void> | undefined;

  function declared(owner: string, name: string): Encoder {
    const encoder = encoders.get(name);
    if (encoder) return encoder;
    const names = [...encoders.keys()].join(', ');
    throw new DefinitionError(`${owner}: ${String(name)} is not an event. The bus has ${names}.`);
  }

  async function publish(name: string, event: unknown, given: PublishOptions = {}): Promise<void> {
    const encode = declared('publish()', name);
    const channel = channelToPublish(name, given);
    if (source.isClosed) throw busClosed();
    const { idempotencyKey } = given;
    const token = idempotencyKey && hash('sha256', JSON.stringify([channel, idempotencyKey]));
    const deadline = performance.now() + PUBLISH_MILLISECONDS;
    const earlier = turns.get(channel);
    const stored = encode(event).then(async (text) => {
      const message = { channel, token, text };
      const bytes = sizeOf(message);
      if (bytes > maxBytes)
        throw new RangeError(`The event ${name} has ${bytes} bytes. The limit is ${maxBytes}.`);
      await earlier;
      await log.append(message, deadline);
    });
    const turn: Promise<unknown> = stored
      .catch(() => earlier)
      .then(() => turns.get(channel) === turn && turns.delete(channel));
    turns.set(channel, turn);
    return stored;
  }

  function subscribe(name: string, given: SubscribeOptions = {}): AsyncIterable<unknown> {
    declared('subscribe()', name);
    return new Subscription(source, channelToFollow(name, given), { ...given }).toIterator();
  }

  function close(): Promise<void> {
    source.isClosed = true;
    for (const subscription of source.active) subscription.release();
    closing ??= Promise.all(turns.values()).then(() => log.close());
    return closing;
  }

  // Validation is what makes the types of the events true.
  return { publish, subscribe: subscribe as never, close, [Symbol.asyncDispose]: close };
}
