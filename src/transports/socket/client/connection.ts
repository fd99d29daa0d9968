/** The client's end of one connection. */

import type { AnswerMessage, OutgoingCall } from '../../caller/index.js';
import { Heartbeat, isLongerThan, type Message, messagesIn, NORMAL, VERSION } from '../protocol.js';
import { isPort, type PortLike, type SocketLike, Wire, type WireEvents } from '../wire.js';
import { Inbox, type Owner } from './inbox.js';

/** How long a server has to accept a WebSocket and say hello. */
const HELLO_MS = 10_000;

/** A standard WebSocket never says why its handshake failed. */
const HINT = ' If the server is up, check its options websocket and cors, and the path (/ws).';

function textOf(id: number, call: OutgoingCall): string {
  let text = `{"call":${id},"method":${JSON.stringify(call.method)},"params":${call.params}`;
  if (call.files) text += `,"files":${call.files}`;
  if (call.headers) text += `,"headers":${JSON.stringify(call.headers)}`;
  if (call.dryRun) text += ',"dryRun":true';
  return call.native ? `${text},"native":true}` : `${text}}`;
}

function tooLarge(limit: number): Message {
  const detail = `The call is over ${limit} bytes, the most that this socket takes`;
  return { problem: { name: 'McBainError', code: 'ContentTooLarge', status: 413, detail } };
}

export class Connection implements Owner, WireEvents {
  /** Whether a new call should go to a new connection. */
  isSpent = false;
  readonly #name: string;
  readonly #wire: Wire;
  readonly #hasHint: boolean;
  readonly #onEnd: () => void;
  /** The calls that the server has not finished. */
  readonly #calls = new Map<number, Inbox>();
  /** The calls that wait for the server's hello. It is undefined after that. */
  #held: Map<number, string> | undefined = new Map();
  #heartbeat: Heartbeat | undefined;
  #lastId = 0;
  #isOver = false;

  /** `name` is how messages refer to the server. */
  constructor(target: SocketLike | PortLike, name: string, onEnd: () => void) {
    this.#name = name;
    this.#onEnd = onEnd;
    this.#hasHint = !isPort(target);
    this.#wire = new Wire(target, this);
    if (!isPort(target)) this.#watch(HELLO_MS / 3);
  }

  send(call: OutgoingCall): AsyncIterator<AnswerMessage> {
    const id = ++this.#lastId;
    const inbox = new Inbox(id, this);
    this.#calls.set(id, inbox);
    if (this.#held) this.#held.set(id, textOf(id, call));
    else this.#write(id, textOf(id, call));
    return inbox;
  }

  /** The server would close the connection, with every other call on it, for one that is too large. */
  #write(id: number, text: string): void {
    const limit = this.#wire.maxBytes;
    if (isLongerThan(text, limit)) this.#deliver(id, tooLarge(limit));
    else this.#wire.send(text);
  }

  askForMore(id: number): void {
    if (this.#calls.has(id)) this.#wire.send(`{"call":${id},"more":true}`);
  }

  leave(id: number): void {
    if (!this.#calls.delete(id)) return;
    if (!this.#held?.delete(id)) this.#wire.send(`{"call":${id},"cancel":true}`);
    this.#endIfSpent();
  }

  receive(frame: unknown): void {
    if (this.#isOver) return;
    if (this.#heartbeat) this.#heartbeat.missed = 0;
    const messages = messagesIn(frame);
    if (!messages) this.end('it sent something that is not from the API');
    for (const message of messages ?? []) {
      if (typeof message.call === 'number') this.#deliver(message.call, message);
      else if (message.ping) this.#wire.send('{"pong":true}');
      else if (message.hello) this.#greet(message);
      else if (message.closing) this.isSpent = true;
      else if (message.problem) for (const id of this.#calls.keys()) this.#deliver(id, message);
    }
    this.#endIfSpent();
  }

  #deliver(id: number, message: Message): void {
    const inbox = this.#calls.get(id);
    if ('result' in message || message.end || message.problem) this.#calls.delete(id);
    inbox?.add(message);
  }

  #greet({ hello, message, heartbeat }: Message): void {
    if (hello !== VERSION) {
      this.end(`it speaks version ${hello} of the protocol, and this client ${VERSION}`);
      return;
    }
    const held = this.#held ?? [];
    this.#held = undefined;
    this.#wire.maxBytes = Number(message);
    this.#watch(Number(heartbeat));
    for (const [id, text] of held) this.#write(id, text);
  }

  #watch(ms: number): void {
    this.#heartbeat?.stop();
    if (!ms) return;
    this.#heartbeat = new Heartbeat(ms, () => {
      this.end('the server has gone silent');
      this.#wire.drop();
    });
  }

  #endIfSpent(): void {
    if (this.isSpent && this.#calls.size === 0) this.end('the server has shut down');
  }

  end(reason?: string): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.isSpent = true;
    this.#heartbeat?.stop();
    this.#wire.close(NORMAL);
    const notSent = this.#held !== undefined;
    const what = `The connection to ${this.#name} ${notSent ? 'failed' : 'was lost'}`;
    const hint = notSent && this.#hasHint ? HINT : '';
    const message = `${what}${reason ? ` (${reason})` : ''}.${hint}`;
    const error = Object.assign(new Error(message), { notSent });
    for (const inbox of this.#calls.values()) inbox.fail(error);
    this.#calls.clear();
    this.#onEnd();
  }
}
