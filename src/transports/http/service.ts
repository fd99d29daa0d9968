/** An API over HTTP, with its mounts and files: it makes a reply of each request. The adapters only carry them in and out. */

import { Shutdown } from '../../core/lifecycle/shutdown.js';
import { markHandled } from '../../core/values/promises.js';
import { endpointOf } from '../../endpoint/endpoint.js';
import type { Backend, Endpoint, Policy } from '../../endpoint/endpoint.types.js';
import { NOT_READY } from '../../endpoint/health.js';
import { Places } from '../../endpoint/overload.js';
import { Resources } from '../../endpoint/resources.js';
import { SHUTTING_DOWN } from '../../endpoint/shutdown.js';
import { Calls } from './calls.js';
import { Dispatcher } from './dispatcher.js';
import type { Exchange, Reply } from './exchange.types.js';
import { corsOf } from './guards/cors.js';
import { Credentials } from './guards/credentials.js';
import type { Mounts } from './mounts/mounts.js';
import { type HttpOptions, hidesNames, limitsOf } from './options.js';
import type { Filter, Platform } from './platform.types.js';
import { healthReply } from './reply/replies.js';
import { BufferShare, type Buffers } from './request/buffers.js';
import { addRequestId } from './request/id.js';
import { splitUrl } from './request/paths.js';
import { routedNames } from './request/routes-only.js';
import { type HeaderSettings, withServiceHeaders } from './service-headers.js';

export interface Closable {
  /** Graceful shutdown: refuses new calls, waits for those in flight, and closes what `setup` opened. */
  close(): Promise<void>;
}

/** What a command adds to the server that it runs. */
export type Host = Pick<Policy, 'env' | 'observers' | 'deadline'>;

export class Service<TRequest> {
  /** Once this is set, the health check fails. */
  isClosing = false;
  readonly endpoint: Endpoint;
  readonly report: Calls<TRequest>['report'];
  readonly #buffers: Buffers;
  readonly #headers: HeaderSettings;
  readonly #dispatcher: Dispatcher<TRequest>;
  readonly #mounts: Promise<Mounts<TRequest>> | undefined;
  readonly #filters: readonly Promise<Filter>[];

  constructor(
    backend: Backend,
    options: HttpOptions<TRequest>,
    platform: Platform<TRequest>,
    host?: Host,
  ) {
    const limits = limitsOf(options);
    this.#buffers = { limit: limits.buffered, held: 0 };
    const policy = {
      ...host,
      transport: 'http',
      only:
        options.defaultAddresses === false ? routedNames(backend.manifest(), options) : undefined,
      internal: options.internal,
      allowFilesystem: options.allowFilesystem,
      hidesNames: hidesNames(options),
      maxNesting: limits.nesting,
      closeTimeout: options.closeTimeout,
    };
    // The service makes what `setup` opens itself, since its mounts need that too.
    const resources = backend.setup && new Resources(backend, policy);
    this.endpoint = endpointOf(backend, policy, {
      resources,
      shutdown: new Shutdown(),
      places: new Places(limits.calls),
      isOffered: () => true,
    });
    const calls = new Calls(this.endpoint, options);
    this.report = calls.report;
    this.#headers = {
      credentials: new Credentials(this.endpoint.manifest()),
      cors: corsOf(options.cors),
      requestId: options.requestId,
      translations: this.endpoint.outline.translations,
    };
    this.#dispatcher = new Dispatcher(calls, backend.manifest(), this.#headers, this.#health);
    if (platform.hasIndex) this.#dispatcher.leaveRoot();
    if (options.mount || options.static)
      this.#mounts = markHandled(
        import('./mounts/mounts.js').then(({ Mounts }) => new Mounts(calls, platform, resources)),
      );
    const etag = options.etag && import('./reply/etag.js').then(({ withEtag }) => withEtag);
    this.#filters = [etag, platform.compress].flatMap((one) => (one ? markHandled(one) : []));
  }

  /** Runs `setup` now. Otherwise the first call does. */
  async open(): Promise<void> {
    await Promise.all([this.#dispatcher.load(), this.#mounts, ...this.#filters]);
    return this.endpoint.open();
  }

  close(): Promise<void> {
    this.isClosing = true;
    return this.endpoint.close();
  }

  /** Never rejects. */
  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    const share = new BufferShare(this.#buffers);
    exchange.share = share;
    let reply: Reply;
    try {
      const taken = this.#dispatcher.dispatch(exchange);
      const beside = !taken && this.#mounts && (await this.#answerBeside(this.#mounts, exchange));
      if (beside) return this.#filtered(beside, exchange);
      reply = await (taken ?? this.#dispatcher.refuse(exchange));
    } catch (error) {
      reply = this.#dispatcher.errorReply(error, exchange);
    } finally {
      share.release();
    }
    const final = withServiceHeaders(reply, exchange, this.#headers);
    return this.#filters.length > 0 ? this.#filtered(final, exchange) : final;
  }

  /** A reply that a filter fails on is sent as it is. */
  async #filtered(given: Reply, exchange: Exchange<TRequest>): Promise<Reply> {
    let reply = given;
    try {
      for (const filter of this.#filters) reply = await (await filter)(reply, exchange);
    } catch (error) {
      this.report(error, exchange);
    }
    return reply;
  }

  /** A mount or a static file gets what the API has left, but for a preflight to one of its paths. */
  async #answerBeside(
    mounts: Promise<Mounts<TRequest>>,
    exchange: Exchange<TRequest>,
  ): Promise<Reply | undefined> {
    const [path] = splitUrl(exchange.url);
    const isTaken = this.#dispatcher.has(path);
    if (isTaken && exchange.method === 'OPTIONS') return undefined;
    const reply = await (await mounts).answer(exchange, path, isTaken);
    if (reply && this.#headers.requestId) addRequestId(reply, exchange);
    return reply;
  }

  readonly #health = async (exchange: Exchange<TRequest>): Promise<Reply> => {
    if (this.isClosing) return healthReply(SHUTTING_DOWN);
    const report = (error: unknown): void => this.report(error, exchange);
    const isReady = await this.endpoint.isReady(report, exchange.hostArguments);
    return healthReply(isReady ? undefined : NOT_READY);
  };
}
