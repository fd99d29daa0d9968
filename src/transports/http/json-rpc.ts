/** Carries JSON-RPC over HTTP, at `POST /rpc.json`. */

import { ActiveResponse } from '../../core/call/headers.js';
import type { CallResponse } from '../../core/declare/call.types.js';
import { BadRequest } from '../../core/errors/errors.js';
import { withClose } from '../../core/values/generators.js';
import type { Input } from '../../endpoint/endpoint.types.js';
import { LINES_TYPE } from '../../endpoint/wire-format.js';
import { answerRpc, type Carrier, parseMessages, refuseOverLimit } from '../json-rpc/answer.js';
import { BatchLines } from '../json-rpc/batch-lines.js';
import type { Calls } from './calls.js';
import type { Exchange, Reply } from './exchange.types.js';
import { ABOUT_RESULT, isOwnClient } from './method-headers.js';
import { limitsOf } from './options.js';
import { LINES } from './reply/framing.js';
import { beatUntil } from './reply/heartbeats.js';
import { jsonReply, noContent } from './reply/replies.js';
import { readJsonBytes } from './request/body.js';
import { HttpCaller, HttpInvocation } from './request/invocation.js';

const TRANSPORT = 'json-rpc';
/** A notification, which a client skips since it answers no call. */
const HEARTBEAT_LINE = '{"jsonrpc":"2.0","method":"heartbeat"}\n';

class RpcCaller<TRequest> extends HttpCaller<TRequest> {
  readonly transport = TRANSPORT;
}

/** The calls of a batch share a request, but each has a response of its own. */
class RpcInvocation<TRequest> extends HttpInvocation<TRequest> {
  readonly transport = TRANSPORT;
  ownResponse: CallResponse | undefined;

  override get takesBytes(): boolean {
    return isOwnClient(this.exchange);
  }

  /** A call that reconnects has a request of its own. */
  override get takesIds(): boolean {
    return false;
  }

  override get takesStatus(): boolean {
    return false;
  }

  override get response(): CallResponse {
    this.ownResponse ??= new ActiveResponse();
    return this.ownResponse;
  }

  override get status(): number | undefined {
    return this.ownResponse?.status;
  }

  override setExitCode(): void {}
}

/** The reply gets the headers of each call, except those that describe one result. */
function shareHeaders({ headers }: CallResponse, exchange: Exchange): void {
  exchange.callResponse ??= new ActiveResponse();
  const shared = exchange.callResponse.headers;
  for (const [name, value] of headers) {
    if (name === 'set-cookie' || name === 'vary') shared.append(name, value);
    else if (!ABOUT_RESULT.test(name) && name !== 'location') shared.set(name, value);
  }
}

async function* restOf(
  first: string,
  lines: BatchLines,
  exchange: Exchange,
): AsyncGenerator<string> {
  yield first;
  while (!lines.isOver) {
    // From now on a shutdown treats the reply as a stream, which may be endless.
    if (lines.hasStream) exchange.framing = LINES;
    const ready = yield* beatUntil(lines.take(), HEARTBEAT_LINE);
    yield ready;
  }
  yield LINES.end(exchange) ?? '';
}

export class JsonRpc<TRequest> {
  readonly #calls: Calls<TRequest>;
  /** The methods that once set a cookie too late for their batch. */
  readonly #needOwnRequest = new Set<string>();

  constructor(calls: Calls<TRequest>) {
    this.#calls = calls;
  }

  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    const limits = limitsOf(this.#calls.options);
    const bytes = await readJsonBytes(exchange, limits);
    if (isOwnClient(exchange)) return this.#answerInLines(bytes, exchange, limits.batch);
    const body = await answerRpc(
      bytes,
      this.#carrier(exchange, () => false),
      limits.batch,
    );
    return body === undefined ? noContent() : jsonReply(body);
  }

  async #answerInLines(
    bytes: Uint8Array,
    exchange: Exchange<TRequest>,
    limit: number,
  ): Promise<Reply> {
    const messages = parseMessages(bytes);
    if (!Array.isArray(messages)) throw new BadRequest('A batch must be an array');
    refuseOverLimit(messages, limit);
    let hasBegun = false;
    const carrier = this.#carrier(exchange, () => hasBegun);
    const lines = new BatchLines(messages, carrier, ({ fullName }) =>
      this.#needOwnRequest.has(fullName),
    );
    const first = await lines.take();
    hasBegun = true;
    const body = lines.isOver
      ? first + LINES.end(exchange)
      : withClose(restOf(first, lines, exchange), () => lines.close());
    return {
      status: 200,
      headers: { 'content-type': LINES_TYPE, 'x-accel-buffering': 'no' },
      body,
    };
  }

  #carrier(exchange: Exchange<TRequest>, hasBegun: () => boolean): Carrier {
    const { endpoint, options } = this.#calls;
    const invoke: Carrier['invoke'] = async (method: string, input: Input) => {
      const invocation = new RpcInvocation(exchange, options, method, input);
      const outcome = await endpoint.invoke(invocation);
      const response = invocation.ownResponse;
      if (response && !hasBegun()) shareHeaders(response, exchange);
      else if (response?.headers.has('set-cookie')) this.#reportLostCookie(invocation);
      return outcome;
    };
    const caller = new RpcCaller(exchange, options);
    return { endpoint, caller, invoke };
  }

  #reportLostCookie(invocation: RpcInvocation<TRequest>): void {
    const { method } = invocation;
    this.#needOwnRequest.add(method);
    const what = `${method} set a cookie after the answer to its batch had begun, so the cookie was lost`;
    const error = new Error(`${what}. Call it with { batch: false }.`);
    this.#calls.endpoint.report(error, invocation, method);
  }
}
