/** The server's end of one connection. */

import type { Endpoint, EndpointAnswer, EndpointRequest } from '../../../endpoint/index.js';
import { McBainError } from '../../../index.js';
import {
  GOING_AWAY,
  Heartbeat,
  isLongerThan,
  type Message,
  messagesIn,
  POLICY_VIOLATION,
  TOO_BIG,
  VERSION,
} from '../protocol.js';
import { type PortLike, type SocketLike, Wire, type WireEvents } from '../wire.js';
import { checkHandshake, type HeaderMap, headersOfCall } from './handshake.js';
import type { ServeSocketOptions, SocketLimits } from './options.js';
import { type Outlet, RunningCall } from './running-call.js';

export interface Settings
  extends Pick<ServeSocketOptions, 'headers' | 'cors' | 'hosts' | 'context'> {
  readonly allowHeaders: readonly string[];
  readonly heartbeat: number;
  readonly limits: SocketLimits;
}

/** A client closes when told to. One that does not gets this long, for a call that is on its way. */
const LINGER_MS = 1000;

const UNAVAILABLE = { status: 503, code: 'ServiceUnavailable' };
const SHUTTING_DOWN = 'The server is shutting down';

export class Session implements Outlet, WireEvents {
  readonly wire: Wire;
  isClosing = false;
  readonly #endpoint: Endpoint;
  readonly #settings: Settings;
  readonly #onEnd: () => void;
  /** A cancelled call stays until it has ended, or cancelling would get round the limit. */
  readonly #calls = new Map<number, RunningCall>();
  #headers: HeaderMap = {};
  #heartbeat: Heartbeat | undefined;
  #linger: ReturnType<typeof setTimeout> | undefined;
  /** The calls in a row that were refused because the client does not read. */
  #unreadRefusals = 0;
  #isOver = false;

  constructor(
    endpoint: Endpoint,
    target: SocketLike | PortLike,
    settings: Settings,
    onEnd: () => void,
  ) {
    this.#endpoint = endpoint;
    this.#settings = settings;
    this.#onEnd = onEnd;
    this.wire = new Wire(target, this);
    const { headers, heartbeat, limits } = settings;
    try {
      if (headers) this.#headers = checkHandshake(headers, settings);
    } catch (error) {
      this.wire.send(JSON.stringify({ problem: endpoint.refuse({ method: '' }, error) }));
      this.#close(POLICY_VIOLATION, 'Forbidden');
      return;
    }
    this.wire.send(JSON.stringify({ hello: VERSION, message: limits.message, heartbeat }));
    const ping = (): void => this.wire.send('{"ping":true}');
    if (heartbeat) this.#heartbeat = new Heartbeat(heartbeat, () => this.wire.drop(), ping);
  }

  get isCongested(): boolean {
    return this.wire.unsent > this.#settings.limits.unsent;
  }

  receive(frame: unknown): void {
    if (this.#isOver) return;
    if (this.#heartbeat) this.#heartbeat.missed = 0;
    if (typeof frame === 'string' && isLongerThan(frame, this.#settings.limits.message)) {
      this.#close(TOO_BIG, 'The frame is over limits.message');
      return;
    }
    const messages = messagesIn(frame);
    if (!messages) this.#close(POLICY_VIOLATION, 'A frame must be JSON text: an object or a list');
    for (const message of messages ?? []) if (!this.#isOver) this.#take(message);
  }

  #take(message: Message): void {
    if (message.pong) return;
    const id = message.call;
    if (typeof id !== 'number' || !Number.isSafeInteger(id)) {
      this.#close(POLICY_VIOLATION, 'A message needs a whole number as call');
      return;
    }
    const call = this.#calls.get(id);
    if (message.cancel) call?.cancel();
    else if (message.more) call?.more();
    else if (call) this.#close(POLICY_VIOLATION, 'A call with that number is in flight');
    else this.#start(id, message);
  }

  #checkRoom(): void {
    const { calls } = this.#settings.limits;
    if (this.isCongested) {
      // Refusals need room too, so a client that calls on and never reads must go.
      if (++this.#unreadRefusals > calls) this.wire.drop();
      throw new McBainError('The answers on this connection are not being read', UNAVAILABLE);
    }
    this.#unreadRefusals = 0;
    if (this.isClosing) throw new McBainError(SHUTTING_DOWN, UNAVAILABLE);
    if (this.#calls.size >= calls)
      throw new McBainError(`A connection takes up to ${calls} calls at once`, UNAVAILABLE);
  }

  #start(id: number, message: Message): void {
    const { context, allowHeaders } = this.#settings;
    const method = message.method as string; // the endpoint checks that
    const call = new RunningCall(id, this);
    let headers = this.#headers;
    try {
      if (message.headers !== undefined)
        headers = headersOfCall(headers, message.headers, allowHeaders);
      this.#checkRoom();
    } catch (error) {
      this.#refuse(call, { method, headers }, error);
      return;
    }
    this.#calls.set(id, call);
    const answering = this.#endpoint.answer({
      method,
      params: message.params,
      files: message.files,
      headers,
      context: typeof context === 'function' ? () => context(headers) : context,
      signal: call.signal,
      dryRun: Boolean(message.dryRun),
      native: message.native === true,
    });
    const finish = ({ first, rest }: EndpointAnswer): Promise<void> | void => {
      call.send(first);
      return rest ? this.#stream(id, call, rest) : this.#forget(id);
    };
    // Only an endpoint with `rethrow` rejects, and no host is here to catch.
    answering.then(finish).catch((error) => {
      this.#refuse(call, { method, headers }, error);
      this.#forget(id);
    });
  }

  async #stream(
    id: number,
    call: RunningCall,
    messages: NonNullable<EndpointAnswer['rest']>,
  ): Promise<void> {
    if (!(await call.pump(messages))) {
      const problem = { ...UNAVAILABLE, name: 'McBainError', detail: SHUTTING_DOWN };
      call.send(JSON.stringify({ problem }));
    }
    this.#forget(id);
  }

  #refuse(call: RunningCall, request: EndpointRequest, error: unknown): void {
    call.send(JSON.stringify({ problem: this.#endpoint.refuse(request, error) }));
  }

  #forget(id: number): void {
    this.#calls.delete(id);
    if (this.isClosing) this.#lingerIfIdle();
  }

  /** Tells the client to call elsewhere, and closes once the calls in flight are over. */
  drain(): void {
    if (this.isClosing) return;
    this.isClosing = true;
    this.wire.send('{"closing":true}');
    for (const call of this.#calls.values()) call.wake();
    this.#lingerIfIdle();
  }

  #lingerIfIdle(): void {
    if (this.#calls.size > 0 || this.#isOver) return;
    this.#linger ??= setTimeout(() => this.end(), LINGER_MS);
  }

  end(): void {
    this.#close(GOING_AWAY);
  }

  #close(code: number, reason?: string): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#heartbeat?.stop();
    clearTimeout(this.#linger);
    this.wire.close(code, reason);
    for (const call of this.#calls.values()) call.cancel();
    this.#onEnd();
  }
}
