/** A request as the endpoint sees it. */

import { ActiveResponse } from '../../../core/call/headers.js';
import type { CallResponse, HeadersInput } from '../../../core/declare/call.types.js';
import type { CallInfo, LogOption } from '../../../endpoint/call-info.js';
import { contextFrom } from '../../../endpoint/context.js';
import type { Caller, Input, Invocation } from '../../../endpoint/endpoint.types.js';
import { reportFault } from '../../../endpoint/errors/reporting.js';
import { BYTES_TYPE, DRY_RUN } from '../../../endpoint/wire-format.js';
import { readBoolean } from '../../../manifest/values/scalars.js';
import type { Exchange } from '../exchange.types.js';
import { isOwnClient, wantsNative } from '../method-headers.js';
import type { HttpOptions } from '../options.js';
import { asksForIds, wantsEvents } from '../stream-negotiation.js';
import { idOf } from './id.js';
import { splitUrl } from './paths.js';

export interface CallerOptions<TRequest> extends HttpOptions<TRequest> {
  /** The API's `routeErrors.status`. */
  readonly routeStatuses: Caller['statuses'];
  /** The path that a request has matched, as it is declared. */
  routeOf(exchange: Exchange): string | undefined;
}

export class HttpCaller<TRequest> implements Caller {
  /** Set only while the host can still answer the request in its own way. */
  rethrow: Caller['rethrow'];
  protected readonly exchange: Exchange<TRequest>;
  protected readonly options: CallerOptions<TRequest>;

  constructor(exchange: Exchange<TRequest>, options: CallerOptions<TRequest>) {
    this.exchange = exchange;
    this.options = options;
  }

  get isOwnClient(): boolean {
    return isOwnClient(this.exchange);
  }

  get isNative(): boolean {
    return wantsNative(this.exchange);
  }

  get statuses(): Caller['statuses'] {
    return this.exchange.route && this.options.routeStatuses;
  }

  get headers(): HeadersInput {
    return this.exchange.headers;
  }

  get signal(): AbortSignal {
    return this.exchange.signal;
  }

  get id(): string {
    return idOf(this.exchange);
  }

  get route(): string | undefined {
    return this.options.routeOf(this.exchange);
  }

  onFault(error: unknown, call: CallInfo): void {
    reportFault(this.options, error, this.exchange.request, call);
  }
}

export class HttpInvocation<TRequest> extends HttpCaller<TRequest> implements Invocation {
  readonly method: string;
  readonly input: Input;
  readonly completing: Invocation['completing'];
  readonly dryRun: boolean;

  constructor(
    exchange: Exchange<TRequest>,
    options: CallerOptions<TRequest>,
    method: string,
    input: Input,
    completing?: Invocation['completing'],
  ) {
    super(exchange, options);
    const dryRun = exchange.header(DRY_RUN);
    this.method = method;
    this.input = input;
    this.completing = completing;
    this.dryRun = dryRun !== undefined && readBoolean(dryRun) !== false;
    if (exchange.route?.status) this.response.status = exchange.route.status;
  }

  /** The path of a route may hold a secret, so its pattern stands for it. */
  get label(): string | undefined {
    const { method, route, target, url } = this.exchange;
    return target && `${method} ${route?.path ?? splitUrl(url)[0]}`;
  }

  get takesBytes(): boolean {
    const { exchange } = this;
    return !isOwnClient(exchange) || Boolean(exchange.header('accept')?.includes(BYTES_TYPE));
  }

  get takesIds(): boolean {
    return asksForIds(this.exchange) || wantsEvents(this.exchange);
  }

  get takesStatus(): boolean {
    return !isOwnClient(this.exchange);
  }

  get serverLog(): LogOption | undefined {
    return this.options.log;
  }

  context(): unknown {
    const { request, hostArguments = [] } = this.exchange;
    return contextFrom(this.options.context, request, ...hostArguments);
  }

  get hostArguments(): readonly unknown[] | undefined {
    return this.exchange.hostArguments;
  }

  get response(): CallResponse {
    this.exchange.callResponse ??= new ActiveResponse();
    return this.exchange.callResponse;
  }

  get status(): number | undefined {
    return this.exchange.callResponse?.status;
  }

  setExitCode(code: number): void {
    this.exchange.exitCode = code;
  }
}
