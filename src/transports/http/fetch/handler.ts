import type { AnyApi, ContextOf, SelfContained } from '../../../core/api/api.types.js';
import type { CallResponse } from '../../../core/declare/call.types.js';
import { throwDefinitionError } from '../../../core/errors/declaring.js';
import { ABORT_MS } from '../../../core/lifecycle/shutdown.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import { localBackend } from '../../../endpoint/local.js';
import type { MethodManifest } from '../../../manifest/manifest.types.js';
import type { Exchange, Framing } from '../exchange.types.js';
import type { OptionsArgument, SetupOf } from '../options.js';
import { checkOptions, type HttpOptions, type Limits } from '../options.js';
import { requestCutOff, requestTimedOut } from '../refusals.js';
import { type BlockReader, BodyCollector } from '../request/body-collector.js';
import type { Route } from '../request/router.js';
import { type Closable, Service } from '../service.js';

async function readWithin(
  body: ReadableStream<Uint8Array>,
  limits: Limits,
  collector: BodyCollector,
): Promise<Uint8Array> {
  const reader = body.getReader();
  let failRead: ((error: Error) => void) | undefined;
  // The pending read is abandoned. Cancelling the body could drop the connection before the reply,
  // and workerd cannot release a reader that is waiting.
  const timer = setTimeout(() => failRead?.(requestTimedOut(limits)), limits.timeout);
  const read = (): ReturnType<typeof reader.read> =>
    new Promise((resolve, reject) => {
      failRead = reject;
      reader.read().then(resolve, () => reject(requestCutOff()));
    });
  try {
    for (let step = await read(); !step.done; step = await read()) collector.add(step.value);
  } finally {
    clearTimeout(timer);
  }
  return collector.end();
}

class FetchExchange implements Exchange<Request> {
  readonly request: Request;
  readonly method: string;
  readonly url: string;
  readonly isLoopback = false;
  readonly hostArguments: readonly unknown[];
  exitCode: number | undefined;
  callResponse: CallResponse | undefined;
  id: string | undefined;
  page: string | undefined;
  share: Exchange['share'];
  route: Route | undefined;
  target: MethodManifest | undefined;
  framing: Framing | undefined;
  rethrown: Exchange['rethrown'];
  readonly #host: string;
  #controller: AbortController | undefined;
  #isAnswered = false;

  constructor(request: Request, hostArguments: readonly unknown[]) {
    const { host, pathname, search } = new URL(request.url);
    this.request = request;
    this.method = request.method;
    this.url = pathname + search;
    this.hostArguments = hostArguments;
    this.#host = host;
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      const { signal } = this.request;
      if (signal.aborted) this.disconnect();
      else signal.addEventListener('abort', () => this.disconnect());
    }
    return this.#controller.signal;
  }

  disconnect(): void {
    this.#controller ??= new AbortController();
    if (!this.#isAnswered) this.#controller.abort();
  }

  /** Some runtimes abort a request's signal once it is answered, which is no disconnect. */
  finish(): void {
    this.#isAnswered = true;
  }

  get headers(): Headers {
    return this.request.headers;
  }

  header(name: string): string | undefined {
    return this.request.headers.get(name) ?? (name === 'host' ? this.#host : undefined);
  }

  hostHasSet(): boolean {
    return false;
  }

  /** A `Request` that came by HTTP/2, or was made in code, need not state its length. */
  get hasBody(): boolean {
    return this.header('content-length') !== '0' && this.request.body !== null;
  }

  get #unreadBody(): Request['body'] {
    if (this.request.bodyUsed)
      throw new Error(
        'The body was read before the handler. Read it from request.clone() instead.',
      );
    return this.request.body;
  }

  openBody(): ReadableStream<Uint8Array> {
    return this.#unreadBody ?? new Blob([]).stream();
  }

  async readBody(limits: Limits, onBlock?: BlockReader): Promise<Uint8Array> {
    const body = this.#unreadBody;
    return body
      ? readWithin(body, limits, new BodyCollector(limits, onBlock, this.share))
      : new Uint8Array();
  }
}

/**
 * workerd stops a request's timers once its caller has gone, so a generator that is waiting would
 * never reach its `finally`. This keeps them running for the rollback, and for a moment after it.
 */
function keepRunning(hostArguments: readonly unknown[], closing: Promise<unknown>): void {
  const linger = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, ABORT_MS));
  for (const host of hostArguments) {
    const waitUntil = propertyOf(host, 'waitUntil');
    if (typeof waitUntil === 'function') waitUntil.call(host, closing.then(linger, linger));
  }
}

function streamOf(
  pieces: AsyncGenerator<string | Uint8Array>,
  exchange: FetchExchange,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await pieces.next();
      if (!done)
        return controller.enqueue(typeof value === 'string' ? encoder.encode(value) : value);
      exchange.finish();
      controller.close();
    },
    async cancel(): Promise<void> {
      exchange.disconnect();
      const closing = pieces.return(undefined);
      keepRunning(exchange.hostArguments, closing);
      await closing;
    },
  });
}

export type Handler = ((request: Request, ...further: unknown[]) => Promise<Response>) & Closable;

/** An API as a Fetch handler, for Hono, Next.js, Bun, Deno and the like. */
export function createHandler<TApi extends AnyApi>(api: SelfContained<TApi>): Handler;
/**
 * An API as a Fetch handler, for Hono, Next.js, Bun, Deno and the like.
 *
 * @example
 * const handler = createHandler(api, { basePath: '/api' });
 * app.all('/api/*', (c) => handler(c.req.raw));
 */
export function createHandler<TApi extends AnyApi>(
  api: TApi,
  ...options: OptionsArgument<HttpOptions<Request, SetupOf<TApi>>, Request, ContextOf<TApi>>
): Handler;
export function createHandler(api: AnyApi, options: HttpOptions<Request> = {}): Handler {
  checkOptions('createHandler', options);
  for (const name of ['static', 'compress'] as const)
    if (options[name])
      throwDefinitionError(
        'createHandler',
        `${name} needs Node's modules. Use serve or createListener, or leave it to the handler's host.`,
      );
  return toHandler(
    new Service(localBackend(api), options, { requestOf: ({ request }) => request }),
  );
}

export function toHandler(service: Pick<Service<Request>, 'answer' | 'close'>): Handler {
  const handle = async (request: Request, ...further: unknown[]): Promise<Response> => {
    const exchange = new FetchExchange(request, further);
    const { status, headers, body } = await service.answer(exchange);
    if (exchange.rethrown) throw exchange.rethrown.error;
    const init = {
      status,
      headers: Object.entries(headers).flatMap(([name, values]) =>
        [values].flat().map((value): [string, string] => [name, String(value)]),
      ),
    };
    const sent = request.method === 'HEAD' ? undefined : body;
    if (typeof sent === 'object') return new Response(streamOf(sent, exchange), init);
    exchange.finish();
    return new Response(sent, init);
  };
  return Object.assign(handle, { close: () => service.close() });
}
