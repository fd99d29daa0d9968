import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { NatsConnection } from '@nats-io/transport-node';
import type { NatsOptions } from '../bus.types.js';
import type { History } from '../history.js';
import type { Limits, Log, Message } from '../log.types.js';
import { connect, loadJetStream } from './connect.js';
import { Follower } from './follower.js';
import { Stream } from './stream.js';

const REQUEST_MILLISECONDS = 2000;
const PAUSE_MILLISECONDS = 200;

/** The broker or the library has refused the message itself, so another attempt is of no use. */
const isRefusal = (error: unknown): boolean =>
  Error.isError(error) &&
  (error.name === 'InvalidArgumentError' || Reflect.get(error, 'status') === 400);

/**
 * A log on JetStream. It resolves once the history has what the stream holds.
 * `onEnd` is called when it stops for good, as it does if its connection is closed.
 */
export async function natsLog(
  options: NatsOptions,
  history: History,
  limits: Limits,
  onEnd: () => void,
): Promise<Log> {
  const { stream: name = 'mcbain-events' } = options;
  const library = await loadJetStream();
  // The public type of a connection does not import the optional peer's.
  const connection = (options.connection as NatsConnection | undefined) ?? (await connect(options));
  const manager = await library.jetstreamManager(connection, {
    checkAPI: false,
    timeout: REQUEST_MILLISECONDS,
  });
  const stream = new Stream(library, manager, name, limits);
  const follower = new Follower(stream, history);
  const closed = new AbortController();
  const started = Promise.withResolvers<void>();

  async function follow(): Promise<void> {
    while (!closed.signal.aborted && !connection.isClosed()) {
      try {
        await follower.step();
      } catch (error) {
        started.reject(error); // once it has started, it outlasts any failure
        follower.dropConsumer();
        await sleep(PAUSE_MILLISECONDS, undefined, { signal: closed.signal }).catch(() => {});
      }
    }
    follower.dropConsumer();
    started.reject(new Error('the connection is closed'));
  }

  async function store(message: Message, deadline: number): Promise<number> {
    const unique = randomUUID();
    const stamped = { ...message, token: message.token ?? unique, stamp: unique.slice(-8) };
    let cause: unknown = new Error('earlier events of its key took too long');
    while (performance.now() < deadline) {
      try {
        return await stream.publish(stamped);
      } catch (error) {
        cause = error;
        if (isRefusal(error))
          throw new Error(`The stream ${name} refused an event: ${cause}`, { cause });
        if (connection.isClosed()) break;
        await sleep(PAUSE_MILLISECONDS);
      }
    }
    throw new Error(
      `The stream ${name} did not confirm an event, which may yet be stored: ${cause}`,
      { cause },
    );
  }

  /** It waits for the event to come back, so that a later subscriber of this bus starts after it. */
  async function append(message: Message, deadline: number): Promise<void> {
    const sequence = await store(message, deadline);
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), REQUEST_MILLISECONDS);
    await follower.catchUp(() => history.head.sequence >= sequence, late.signal);
    clearTimeout(timer);
  }

  async function close(): Promise<void> {
    closed.abort();
    follower.dropConsumer();
    if (!options.connection) await connection.close();
  }

  void follower.catchUp(() => false, closed.signal).then(started.resolve);
  const following = follow();
  try {
    await started.promise;
  } catch (cause) {
    await close();
    throw new Error(`The event bus cannot use the stream ${name}: ${cause}`, { cause });
  }
  void following.then(onEnd);
  return { append, catchUp: (isEnough, signal) => follower.catchUp(isEnough, signal), close };
}
