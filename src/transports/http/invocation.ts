/** A request as the endpoint sees it. */

import type { CallOptions } from '../../core/declare/call.types.js';
import type { Caller, Input, Invocation } from '../../endpoint/endpoint.types.js';
import { DRY_RUN } from '../../endpoint/wire-format.js';
import { readBoolean } from '../../manifest/values/scalars.js';
import type { Exchange } from './exchange.types.js';
import type { HttpOptions } from './options.js';

export class HttpCaller<TRequest> implements Caller {
  protected readonly exchange: Exchange<TRequest>;
  protected readonly options: HttpOptions<TRequest>;

  constructor(exchange: Exchange<TRequest>, options: HttpOptions<TRequest>) {
    this.exchange = exchange;
    this.options = options;
  }

  get signal(): AbortSignal {
    return this.exchange.signal;
  }

  onFault(error: unknown): unknown {
    const { onError } = this.options;
    return onError ? onError(error, this.exchange.request) : console.error(error);
  }
}

export class HttpInvocation<TRequest> extends HttpCaller<TRequest> implements Invocation {
  readonly method: string;
  readonly input: Input;
  readonly completing: Invocation['completing'];
  readonly log: CallOptions['log'];
  readonly dryRun: boolean;

  constructor(
    exchange: Exchange<TRequest>,
    options: HttpOptions<TRequest>,
    method: string,
    input: Input,
    completing?: Invocation['completing'],
  ) {
    super(exchange, options);
    const dryRun = exchange.header(DRY_RUN);
    this.method = method;
    this.input = input;
    this.completing = completing;
    this.log = options.log;
    this.dryRun = dryRun !== undefined && readBoolean(dryRun) !== false;
  }

  context(): unknown {
    const { context } = this.options;
    return typeof context === 'function' ? context(this.exchange.request) : context;
  }

  setExitCode(code: number): void {
    this.exchange.exitCode = code;
  }
}
