import type { Position, Spec, WithId, wrap } from '../index.js';

/** The spec of each event, by its name. */
export type EventSpecs = { readonly [name: string]: Spec };

/** What a spec takes in. `wrap` is the public name that infers it. */
export type Published<TSpec extends Spec> = Exclude<
  Parameters<ReturnType<typeof wrap<[TSpec], undefined, undefined>>>[0],
  undefined
>;

/** What a spec gives out. */
export type Received<TSpec extends Spec> = Exclude<
  Parameters<Parameters<typeof wrap<[TSpec], undefined, undefined>>[2]>[0],
  undefined
>;

/** The options of `createBus`. */
export interface BusOptions<TEvents extends EventSpecs = EventSpecs> {
  /** The spec of each event, by its name. */
  readonly events: TEvents;
  /** How many of the latest events are kept, of all names and keys together. By default 10,000, in at most 64 MiB. */
  readonly keep?: number | { readonly events?: number; readonly bytes?: number } | undefined;
  /** Keeps the events in JetStream, so that processes share them. By default they are in memory. */
  readonly nats?: NatsOptions | undefined;
}

/** Where a bus keeps its events on NATS. */
export interface NatsOptions {
  /** Such as `nats://127.0.0.1:4222`, which is the default. A URL may hold a user and a password, or a token. */
  readonly servers?: string | readonly string[] | undefined;
  /** In place of `servers`, a connection of `@nats-io/transport-node`. It is left open. */
  readonly connection?: { isClosed(): boolean } | undefined;
  /** The name of the stream, and its subject. By default `mcbain-events`. It is made if it does not exist. */
  readonly stream?: string | undefined;
}

/** The options of `bus.publish`. */
export interface PublishOptions {
  /** Only the subscribers with exactly this key get the event. */
  readonly key?: string;
  /** Makes it safe to publish again. An event is dropped if a kept one has the same name, key and `idempotencyKey`. */
  readonly idempotencyKey?: string | undefined;
}

/** The options of `bus.subscribe`. */
export interface SubscribeOptions {
  /** Plain text, and never a pattern. Without it, the subscriber gets the events that have no key. */
  readonly key?: string;
  /** The id to resume after, such as `call.lastEventId`. Without it, the subscriber starts now. */
  readonly after?: string | undefined;
  /** Ends the subscription, which throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** The `call.fail` of a method that declares `EventsLost`. With it, the error passes `isError`. */
  readonly fail?:
    | ((code: 'EventsLost', data: undefined, options: { message: string }) => never)
    | undefined;
}

/** Carries events from the methods that publish them to the streams that subscribe. */
export interface Bus<TEvents extends EventSpecs = EventSpecs> extends AsyncDisposable {
  /** Validates an event, and resolves once it is stored. */
  publish<TName extends keyof TEvents & string>(
    name: TName,
    event: Published<TEvents[TName]>,
    options?: PublishOptions,
  ): Promise<void>;

  /**
   * Yields each event once and in order, with its id, or throws `EventsLost`. It also yields
   * positions, which have no `item`: one at first, and more while its key is quiet.
   *
   * @example
   * yield* bus.subscribe('paid', { key: orgId, after: call.lastEventId, signal: call.signal });
   */
  subscribe<TName extends keyof TEvents & string>(
    name: TName,
    options?: SubscribeOptions,
  ): AsyncIterableIterator<WithId<Received<TEvents[TName]>> | Position, undefined>;

  /** Fails every subscriber with a 503, and waits for the events that are being published. */
  close(): Promise<void>;
}
