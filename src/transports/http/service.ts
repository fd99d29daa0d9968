/** Sends each request to a route, a default address, a page or a mount. The adapters only carry it in and out. */

import { VERBS } from '../../core/declare/route.js';
import { NotFound } from '../../core/errors/errors.js';
import { Shutdown } from '../../core/lifecycle/shutdown.js';
import { markHandled } from '../../core/values/promises.js';
import { endpointOf } from '../../endpoint/endpoint.js';
import type { Backend, Endpoint, Fields, Policy } from '../../endpoint/endpoint.types.js';
import { NOT_READY } from '../../endpoint/health.js';
import { Places } from '../../endpoint/overload.js';
import { Resources } from '../../endpoint/resources.js';
import { SHUTTING_DOWN } from '../../endpoint/shutdown.js';
import { HEALTH_PATH } from '../../endpoint/wire-format.js';
import { allMethods } from '../../manifest/lookup.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { Calls } from './calls.js';
import type { Exchange, Reply } from './exchange.types.js';
import { corsOf, preflightReply } from './guards/cors.js';
import { Credentials } from './guards/credentials.js';
import { hostCheck } from './guards/host-check.js';
import { isOwnClient } from './method-headers.js';
import type { Mounts } from './mounts/mounts.js';
import { basePathOf, type HttpOptions, limitsOf } from './options.js';
import { type Page, pagesOf, READ_VERBS } from './pages/pages.js';
import type { Filter, Platform } from './platform.types.js';
import { refusal } from './refusals.js';
import { healthReply } from './reply/replies.js';
import { addressOfGet, inputOfGet } from './request/client-get.js';
import { addRequestId } from './request/id.js';
import { InputReader } from './request/input.js';
import { pathSecrets } from './request/path-secrets.js';
import {
  addressBook,
  type FindMethod,
  isRead,
  isUnder,
  missingPath,
  nameAt,
  splitUrl,
} from './request/paths.js';
import { pathFields, type Route, Router } from './request/router.js';
import { missingRoute, routedNames } from './request/routes-only.js';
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
  readonly #calls: Calls<TRequest>;
  readonly #base: string;
  readonly #hidesNames: boolean;
  readonly #headers: HeaderSettings;
  readonly #checkHost: ReturnType<typeof hostCheck>;
  readonly #secretsIn: ReturnType<typeof pathSecrets>;
  readonly #input: InputReader;
  readonly #router: Router;
  readonly #findMethod: FindMethod;
  readonly #pages: Map<string, Page<TRequest>>;
  /** Under the base path and beside it, unless a route has taken the address. */
  readonly #healthPaths: readonly string[];
  readonly #mounts: Promise<Mounts<TRequest>> | undefined;
  readonly #filters: readonly Promise<Filter>[];

  constructor(
    backend: Backend,
    options: HttpOptions<TRequest>,
    platform: Platform<TRequest>,
    host?: Host,
  ) {
    const limits = limitsOf(options);
    this.#hidesNames = options.docs === false || options.guardDocs !== undefined;
    const isByName = options.defaultAddresses !== false;
    const policy = {
      ...host,
      transport: 'http',
      only: isByName ? undefined : routedNames(backend.manifest(), options),
      internal: options.internal,
      allowFilesystem: options.allowFilesystem,
      hidesNames: this.#hidesNames,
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
    const manifest = this.endpoint.manifest();
    const methods = allMethods(manifest);
    this.#calls = new Calls(this.endpoint, options);
    this.report = this.#calls.report;
    this.#base = basePathOf(options);
    this.#checkHost = hostCheck(options.hosts);
    this.#secretsIn = pathSecrets(backend.manifest(), this.#base); // also those of routes that are not on offer
    const cors = corsOf(options.cors);
    const credentials = new Credentials(manifest);
    const { translations } = this.endpoint.outline;
    this.#headers = { credentials, cors, requestId: options.requestId, translations };
    this.#input = new InputReader({
      limits,
      origins: cors?.origins ?? [],
      credentialKeys: credentials.queryKeys,
    });
    this.#router = new Router(methods);
    this.#findMethod = addressBook(manifest, isByName ? methods : []);
    this.#pages = pagesOf(this.#calls);
    this.#pages.set(HEALTH_PATH, {
      verbs: READ_VERBS,
      answer: (exchange) => this.#health(exchange),
    });
    const isTaken = this.#router.find('GET', HEALTH_PATH)?.params.length === 0;
    this.#healthPaths = isTaken ? [] : [HEALTH_PATH, this.#base + HEALTH_PATH];
    if (options.mount || options.static)
      this.#mounts = markHandled(
        import('./mounts/mounts.js').then(
          ({ Mounts }) => new Mounts(this.#calls, platform, resources),
        ),
      );
    const etag = options.etag && import('./reply/etag.js').then(({ withEtag }) => withEtag);
    this.#filters = [etag, platform.compress].flatMap((one) => (one ? markHandled(one) : []));
  }

  /** Runs `setup` now. Otherwise the first call does. */
  async open(): Promise<void> {
    for (const page of this.#pages.values()) await page.ready;
    return this.endpoint.open();
  }

  close(): Promise<void> {
    this.isClosing = true;
    return this.endpoint.close();
  }

  /** Never rejects. */
  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    let reply: Reply;
    try {
      const taken = this.#dispatch(exchange);
      const beside = !taken && this.#mounts && (await this.#answerBeside(this.#mounts, exchange));
      if (beside) return this.#filtered(beside, exchange);
      reply = await (taken ?? this.#refuse(exchange));
    } catch (error) {
      reply = this.#errorReply(error, exchange);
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

  /** Gives undefined unless a route, a default address or a page takes the request. */
  #dispatch(exchange: Exchange<TRequest>): Reply | Promise<Reply> | undefined {
    const { method: verb } = exchange;
    const [wholePath, query] = splitUrl(exchange.url);
    // A load balancer asks by address, so its Host header is not checked.
    if (isRead(exchange) && this.#healthPaths.includes(wholePath)) return this.#health(exchange);
    this.#checkHost(exchange);
    const rootPage = this.#base && isRead(exchange) ? this.#pages.get(wholePath) : undefined;
    if (rootPage?.isAtRoot) return rootPage.answer(exchange);
    const path = this.#pathInApi(wholePath);
    if (path === undefined) return undefined;
    const address = addressOfGet(exchange, path, query);
    if (address) return this.#callByGet(exchange, address, query);
    const route = this.#router.find(verb, path);
    if (route && !this.#givesWay(route, path, exchange)) {
      exchange.route = route;
      exchange.target = route.method;
      return this.#call(exchange, route.method, query, pathFields(route, path));
    }
    const method = this.#findMethod(path);
    if (method && (verb === 'POST' || (isRead(exchange) && method.readonly))) {
      exchange.target = method;
      return this.#call(exchange, method, query, undefined);
    }
    const page = this.#pages.get(path);
    if (!page?.verbs.includes(verb)) return undefined;
    exchange.page = path;
    return page.answer(exchange);
  }

  /** A mount or a static file gets what the API has left, but for a preflight to one of its paths. */
  async #answerBeside(
    mounts: Promise<Mounts<TRequest>>,
    exchange: Exchange<TRequest>,
  ): Promise<Reply | undefined> {
    const [wholePath] = splitUrl(exchange.url);
    const path = this.#pathInApi(wholePath);
    const isTaken = path !== undefined && this.#verbsAt(path).length > 0;
    if (isTaken && exchange.method === 'OPTIONS') return undefined;
    const reply = await (await mounts).answer(exchange, wholePath, isTaken);
    if (reply && this.#headers.requestId) addRequestId(reply, exchange);
    return reply;
  }

  async #health(exchange: Exchange<TRequest>): Promise<Reply> {
    if (this.isClosing) return healthReply(SHUTTING_DOWN);
    const report = (error: unknown): void => this.report(error, exchange);
    const isReady = await this.endpoint.isReady(report, exchange.hostArguments);
    return healthReply(isReady ? undefined : NOT_READY);
  }

  /** A route's parameters do not hide a page. mcbain's own client calls by name, so even a misspelt one never reaches a route. */
  #givesWay(route: Route, path: string, exchange: Exchange<TRequest>): boolean {
    const isPage = this.#pages.get(path)?.verbs.includes(exchange.method) ?? false;
    if (!isOwnClient(exchange)) return isPage && route.params.length > 0;
    return isPage || exchange.method === 'POST';
  }

  #call(
    exchange: Exchange<TRequest>,
    method: MethodManifest,
    query: string,
    path: Fields | undefined,
  ): Promise<Reply> {
    this.endpoint.checkLoad();
    return this.#calls.call(
      exchange,
      method.fullName,
      this.#input.read(exchange, method, query, path),
    );
  }

  /** mcbain's own client calls by name, so no route is asked. */
  #callByGet(
    exchange: Exchange<TRequest>,
    path: string,
    query: string,
  ): Reply | Promise<Reply> | undefined {
    const method = this.#findMethod(path);
    if (!method) return undefined;
    exchange.target = method;
    if (method.readonly) return this.#calls.call(exchange, method.fullName, inputOfGet(query));
    const allow = 'POST';
    const error = refusal('MethodNotAllowed', `This path takes only ${allow}`);
    const reply = this.#calls.errorReply(error, exchange, method.fullName);
    reply.headers.allow = allow;
    return reply;
  }

  #verbsAt(path: string): string[] {
    const method = this.#findMethod(path);
    const taken = [
      ...this.#router.verbsAt(path),
      ...(this.#pages.get(path)?.verbs ?? []),
      ...(method ? ['POST', ...(method.readonly ? READ_VERBS : [])] : []),
    ];
    return VERBS.filter((verb) => taken.includes(verb));
  }

  /** Nothing at this path takes this verb, so the request is a preflight, a 405 or a 404. */
  #refuse(exchange: Exchange<TRequest>): Reply {
    const [wholePath, query] = splitUrl(exchange.url);
    const path = this.#pathInApi(wholePath);
    if (path === undefined) {
      const hint = this.#hidesNames ? '' : ` The API is under ${this.#base}.`;
      throw new NotFound(`Nothing is at ${wholePath}.${hint}`);
    }
    const address = addressOfGet(exchange, path, query);
    if (address) throw this.#missing(exchange, address, true);
    const method = this.#findMethod(path);
    const routed = this.#router.verbsAt(path);
    const verbs = this.#verbsAt(path);
    const { cors } = this.#headers;
    const preflight =
      exchange.method === 'OPTIONS' && cors && preflightReply(exchange, cors, verbs);
    if (preflight) return preflight;
    // A wrong name from mcbain's own client is a 404, even if a route has that path.
    if (
      verbs.length === 0 ||
      (!method && routed.length > 0 && isOwnClient(exchange) && exchange.method === 'POST')
    )
      throw this.#missing(exchange, path, exchange.method === 'POST');
    if (routed[0] && !isOwnClient(exchange)) exchange.route = this.#router.find(routed[0], path);
    const allow = verbs.join(', ');
    const reply = this.#errorReply(
      refusal('MethodNotAllowed', `This path takes only ${allow}`),
      exchange,
    );
    reply.headers.allow = allow;
    return reply;
  }

  #missing(exchange: Exchange<TRequest>, path: string, isCall: boolean): Error {
    return this.#calls.options.defaultAddresses === false
      ? missingRoute(path, isOwnClient(exchange))
      : missingPath(this.endpoint, path, isCall, this.#router.hasRoutes);
  }

  /** The path without the base path, or undefined if it is outside that. */
  #pathInApi(path: string): string | undefined {
    const base = this.#base;
    if (base === '') return path;
    return isUnder(path, base) ? path.slice(base.length) || '/' : undefined;
  }

  #errorReply(error: unknown, exchange: Exchange<TRequest>): Reply {
    const unlogged = exchange.route ? undefined : this.#secretsIn(splitUrl(exchange.url)[0]);
    return this.#calls.errorReply(error, exchange, this.#askedName(exchange), unlogged);
  }

  /** The method that a refused request was for. A request for a page is no call. */
  #askedName({ url, method: verb, route, page }: Exchange<TRequest>): string | undefined {
    if (verb === 'OPTIONS' || page !== undefined) return undefined;
    if (route) return route.method.fullName;
    const [whole] = splitUrl(url);
    const path = whole.startsWith(`${this.#base}/`) ? whole.slice(this.#base.length) : whole;
    const isPage = /^\/(\w+\.json)?$/.test(path) || whole === this.#base || this.#pages.has(path);
    return isPage ? undefined : nameAt(path, this.endpoint.outline.separator);
  }
}
