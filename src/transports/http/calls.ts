/** Passes a request to the endpoint, and makes a reply of the result or the error. */

import { isPromise } from '../../core/values/type-guards.js';
import type { Caller, Endpoint, Input, Invocation } from '../../endpoint/endpoint.types.js';
import type { Secrets } from '../../endpoint/secrets/secrets.js';
import { SHUTTING_DOWN } from '../../endpoint/shutdown.js';
import { type Problem, pathOf } from '../../endpoint/wire-format.js';
import type { Exchange, Reply } from './exchange.types.js';
import { basePathOf, type HttpOptions } from './options.js';
import { jsonReply, problemReply, replyOf } from './reply/replies.js';
import type { ProblemReply } from './reply/streams.js';
import { type CallerOptions, HttpCaller, HttpInvocation } from './request/invocation.js';

/** How long the caller of a server that is overloaded or closing should wait. */
const RETRY_AFTER_SECONDS = '1';

export class Calls<TRequest> {
  readonly endpoint: Endpoint;
  readonly options: CallerOptions<TRequest>;

  constructor(endpoint: Endpoint, options: HttpOptions<TRequest>) {
    this.endpoint = endpoint;
    const { routeErrors, separator } = endpoint.outline;
    const base = basePathOf(options);
    function routeOf({ route, target, page }: Exchange): string | undefined {
      const path = route?.path ?? (target ? `/${pathOf(target.fullName, separator)}` : page);
      return path && base + path;
    }
    this.options = { ...options, routeStatuses: routeErrors?.status, routeOf };
  }

  /** For a fault that no caller hears of, such as a reply that cannot be written. */
  readonly report = (error: unknown, exchange: Exchange<TRequest>): void =>
    this.endpoint.report(error, new HttpCaller(exchange, this.options), exchange.target?.fullName);

  async call(
    exchange: Exchange<TRequest>,
    method: string,
    reading: Input | Promise<Input>,
    completing?: Invocation['completing'],
  ): Promise<Reply> {
    const input = isPromise(reading) ? await reading : reading;
    const invocation = new HttpInvocation(exchange, this.options, method, input, completing);
    if (this.options.rethrow) return this.#callForHost(invocation, exchange);
    return replyOf(await this.endpoint.invoke(invocation), exchange, this.problemReply);
  }

  /** A stream may fail before its reply has begun, or after it, when the host can no longer take over. */
  async #callForHost(
    invocation: HttpInvocation<TRequest>,
    exchange: Exchange<TRequest>,
  ): Promise<Reply> {
    invocation.rethrow = this.#rethrowFor(exchange);
    const reply = await replyOf(
      await this.endpoint.invoke(invocation),
      exchange,
      this.problemReply,
    );
    invocation.rethrow = undefined;
    return reply;
  }

  /** The option `rethrow`, which also leaves the error that it picks for the adapter. */
  #rethrowFor(exchange: Exchange<TRequest>): Caller['rethrow'] {
    return (error) => {
      const isHosts = this.options.rethrow?.(error) === true;
      if (isHosts) exchange.rethrown = { error };
      return isHosts;
    };
  }

  readonly problemReply: ProblemReply = (problem, exchange) => {
    const reply = this.#formatted(problem, exchange);
    if (problem.code === SHUTTING_DOWN.code) reply.headers['retry-after'] = RETRY_AFTER_SECONDS;
    return reply;
  };

  /** On a declared route, the body is what `routeErrors.format` makes. If that fails, it is a bare 500. */
  readonly #formatted: ProblemReply = (problem, exchange) => {
    const format = exchange.route && this.endpoint.formatRouteError;
    if (!format) return problemReply(problem);
    try {
      return jsonReply(format(problem), problem.status);
    } catch (cause) {
      const error = new Error('routeErrors.format failed', { cause });
      return problemReply(this.#explain(error, exchange as Exchange<TRequest>, undefined)); // it came through `call`
    }
  };

  /** For an error outside `invoke`. Observers are told of it if the request was for a `method`. */
  errorReply(
    error: unknown,
    exchange: Exchange<TRequest>,
    method: string | undefined,
    unlogged?: Secrets,
  ): Reply {
    return this.problemReply(this.#explain(error, exchange, method, unlogged), exchange);
  }

  #explain(
    error: unknown,
    exchange: Exchange<TRequest>,
    method: string | undefined,
    unlogged?: Secrets,
  ): Problem {
    const { endpoint } = this;
    const caller = new HttpCaller(exchange, this.options);
    caller.rethrow = this.#rethrowFor(exchange);
    const failure =
      method === undefined
        ? endpoint.explain(error, caller, exchange.target?.fullName)
        : endpoint.refuse(method, error, caller, unlogged);
    return failure.problem;
  }
}
