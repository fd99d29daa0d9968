import type { Msg } from '@nats-io/transport-node';
import { checkKeys, throwDefinitionError } from '../../../core/errors/declaring.js';
import { LAST_EVENT_ID } from '../../../core/values/event-ids.js';
import { isAsyncIterable } from '../../../core/values/type-guards.js';
import type {
  Client,
  ClientOptions,
  TreeOf,
  Typed,
  Untyped,
  WithFunctions,
} from '../../client/client.types.js';
import { mergeHeaders } from '../../client/headers.js';
import { type Attempts, withRetries } from '../../client/retry.js';
import { toClient } from '../../client/to-client.js';
import { BROKER_OPTIONS } from '../connect.js';
import type { BrokerOptions } from '../connection.types.js';
import { Link } from '../link.js';
import { Subjects } from '../protocol.js';
import { Inbox } from './inbox.js';
import type { OnId } from './message.js';
import { responseOf } from './reply.js';
import { request } from './request.js';

export interface NatsClientOptions
  extends BrokerOptions,
    Pick<ClientOptions, 'headers' | 'timeout' | 'retry' | 'separator'> {
  readonly native?: false;
}

export interface NatsClient<TMethods, TNative extends boolean = false>
  extends Client<TMethods, TNative> {
  /** Gives up the calls in flight, and closes the connection unless it is yours. */
  close(): Promise<void>;
}

/** The client of an API's workers. */
export interface NatsClientOf<TMethods, TNative extends boolean, TTree>
  extends NatsClient<TMethods, TNative>,
    WithFunctions<TMethods, TNative, TTree> {}

type NativeOptions = Omit<NatsClientOptions, 'native'> & { readonly native: true };

/** A program names only so many methods. Beyond that, its names come from elsewhere. */
const MAX_REMEMBERED = 10_000;

/** A typed client for workers on NATS, through which dates, bigints, sets, maps and bytes arrive as they left. */
export function createNatsClient<TApi extends Typed = Untyped>(
  api: string,
  options: NativeOptions,
): Promise<NatsClientOf<TApi['~types']['methods'], true, TreeOf<TApi>>>;
/**
 * A typed client for the workers of the API with this name. It is used like that of `createClient`.
 *
 * @example
 * const client = await createNatsClient<typeof api>('MyAPI', { servers: 'nats://127.0.0.1:4222' });
 * await client.call('math.add', { one: 1, two: 4 }); // 5
 */
export function createNatsClient<TApi extends Typed = Untyped>(
  api: string,
  options?: NatsClientOptions,
): Promise<NatsClientOf<TApi['~types']['methods'], false, TreeOf<TApi>>>;
export async function createNatsClient(
  api: string,
  options: NatsClientOptions | NativeOptions = {},
): Promise<unknown> {
  if (typeof api !== 'string' || api === '' || api.includes('://'))
    throwDefinitionError(
      'createNatsClient',
      "give the API's name first, and the broker's URL as servers.",
    );
  checkKeys('createNatsClient', 'option', options, [
    ...BROKER_OPTIONS,
    'headers',
    'timeout',
    'retry',
    'separator',
    'native',
  ]);
  const { headers: given, timeout, native, separator = /::|[./:]/ } = options;
  const fixed = typeof given === 'function' || !given ? undefined : [...new Headers(given)];
  const subjects = new Subjects(api);
  const inbox = new Inbox(await Link.open(options, 'caller'), subjects);
  const known = new Map<string, string>();

  function subjectOf(name: string): string {
    const subject = known.get(name) ?? subjects.of(name, separator);
    if (known.size < MAX_REMEMBERED) known.set(name, subject);
    return subject;
  }

  const client = toClient(async (name, params = {}, call = {}, cursor) => {
    const { signal, dryRun, retry = options.retry, onResponse } = call;
    if (call.get) throw new TypeError('get is for HTTP, and NATS has no GET. Call without get.');
    const mergesHeaders = call.headers || retry || cursor || typeof given === 'function';
    const onId: OnId | undefined = cursor && ((id) => Object.assign(cursor, { id }));

    async function send(attempts: Attempts): Promise<unknown> {
      let response: Response | undefined;
      const onReply = (message: Msg): void => {
        response = responseOf(message);
        attempts.answer = response;
      };
      const merged = mergesHeaders ? await mergeHeaders(given, call.headers, attempts) : undefined;
      if (cursor?.id) merged?.set(LAST_EVENT_ID, cursor.id);
      const reply = request(inbox, subjectOf(name), params, {
        headers: merged ?? fixed,
        timeout: attempts.timeout,
        native,
        signal,
        dryRun,
        onId,
        onReply: retry || onResponse ? onReply : undefined,
      });
      if (!onResponse) return await reply;
      const [outcome] = await Promise.allSettled([reply]);
      try {
        if (response) await onResponse(response);
      } catch (error) {
        // Nobody will read a stream that has begun.
        if (outcome.status === 'fulfilled' && isAsyncIterable(outcome.value))
          await outcome.value[Symbol.asyncIterator]().return?.();
        throw error;
      }
      return await reply;
    }
    return await withRetries(send, { retry, timeout, signal });
  }, inbox.closed);
  return { ...client, '~separator': separator, close: () => inbox.close() };
}
