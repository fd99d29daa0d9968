/** Sends each request to a route, a page or a default address. The adapters only carry it in and out. */

import { VERBS } from '../../core/declare/route.js';
import { NotFound } from '../../core/errors/errors.js';
import { endpointOf } from '../../endpoint/endpoint.js';
import type { Backend, Endpoint, Fields, Policy } from '../../endpoint/endpoint.types.js';
import { NOT_READY } from '../../endpoint/health.js';
import { SHUTTING_DOWN } from '../../endpoint/shutdown.js';
import { BYTES_KIND, EXIT_CODE, HEALTH_PATH, NATIVE } from '../../endpoint/wire-format.js';
import { allMethods } from '../../manifest/lookup.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { Calls } from './calls.js';
import type { Exchange, Reply } from './exchange.types.js';
import { addCors, type Cors, corsOf, preflightReply } from './guards/cors.js';
import { Credentials } from './guards/credentials.js';
import { hostCheck } from './guards/host-check.js';
import { isOwnClient, wantsNative, withMethodHeaders } from './method-headers.js';
import { basePathOf, type HttpOptions, limitsOf } from './options.js';
import { type Page, pagesOf, READ_VERBS } from './pages/pages.js';
import { refusal } from './refusals.js';
import { addDeprecation } from './reply/deprecation.js';
import { healthReply } from './reply/replies.js';
import { addressOfGet, inputOfGet } from './request/client-get.js';
import { addRequestId } from './request/id.js';
import { InputReader } from './request/input.js';
import { addLanguage, languageOf } from './request/language.js';
import { pathSecrets } from './request/path-secrets.js';
import { addressBook, type FindMethod, missingPath, nameAt, splitUrl } from './request/paths.js';
import { pathFields, type Route, Router } from './request/router.js';

export interface Closable {
  /** Graceful shutdown: refuses new calls, waits for those in flight, and closes what `setup` opened. */
  close(): Promise<void>;
}

/** What a command adds to the server that it runs. */
export type Host = Pick<Policy, 'env' | 'observers' | 'deadline'>;

const isRead = ({ method }: Exchange): boolean => method === 'GET' || method === 'HEAD';

export class Service<TRequest> {
  /** Once this is set, the health check fails. */
  isClosing = false;
  readonly endpoint: Endpoint;
  readonly report: Calls<TRequest>['report'];
  readonly #calls: Calls<TRequest>;
  readonly #base: string;
  readonly #hidesNames: boolean;
  readonly #cors: Cors | undefined;
  readonly #checkHost: ReturnType<typeof hostCheck>;
  readonly #secretsIn: ReturnType<typeof pathSecrets>;
  readonly #credentials: Credentials;
  readonly #input: InputReader;
  readonly #router: Router;
  readonly #findMethod: FindMethod;
  readonly #pages: Map<string, Page<TRequest>>;
  /** Under the base path and beside it, unless a route has taken the address. */
  readonly #healthPaths: readonly string[];

  constructor(backend: Backend, options: HttpOptions<TRequest>, host?: Host) {
    const limits = limitsOf(options);
    this.#hidesNames = options.docs === false || options.guardDocs !== undefined;
    this.endpoint = endpointOf(backend, {
      ...host,
      transport: 'http',
      internal: options.internal,
      allowFilesystem: options.allowFilesystem,
      hidesNames: this.#hidesNames,
      maxNesting: limits.nesting,
      maxCalls: limits.calls,
      closeTimeout: options.closeTimeout,
    });
    const manifest = this.endpoint.manifest();
    const methods = allMethods(manifest);
    this.#calls = new Calls(this.endpoint, options);
    this.report = this.#calls.report;
    this.#base = basePathOf(options);
    this.#cors = corsOf(options.cors);
    this.#checkHost = hostCheck(options.hosts);
    this.#secretsIn = pathSecrets(backend.manifest(), this.#base); // also those of routes that are not on offer
    this.#credentials = new Credentials(manifest);
    this.#input = new InputReader({
      limits,
      origins: this.#cors?.origins ?? [],
      credentialKeys: this.#credentials.queryKeys,
    });
    this.#router = new Router(methods);
    this.#findMethod = addressBook(manifest, methods);
    this.#pages = pagesOf(this.#calls);
    this.#pages.set(HEALTH_PATH, {
      verbs: READ_VERBS,
      answer: (exchange) => this.#health(exchange),
    });
    const isTaken = this.#router.find('GET', HEALTH_PATH)?.params.length === 0;
    this.#healthPaths = isTaken ? [] : [HEALTH_PATH, this.#base + HEALTH_PATH];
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
      reply = await this.#dispatch(exchange);
    } catch (error) {
      reply = this.#errorReply(error, exchange);
    }
    return this.#finish(reply, exchange);
  }

  /** What the method set on `call.response` comes last, and so wins. */
  #finish(reply: Reply, exchange: Exchange<TRequest>): Reply {
    const { headers } = reply;
    // A shared cache must not give one user's answer to another.
    if (
      isRead(exchange) &&
      this.#credentials.areIn(exchange) &&
      !exchange.hostHasSet('cache-control')
    )
      headers['cache-control'] = headers['cache-control']
        ? `private, ${headers['cache-control']}`
        : 'private';
    if (wantsNative(exchange) && headers['content-type'] && !(BYTES_KIND in headers))
      headers['content-type'] += NATIVE;
    const { callResponse, target } = exchange;
    if (this.#calls.options.requestId) addRequestId(reply, exchange);
    if (target?.deprecated !== undefined) addDeprecation(reply, target);
    const final = callResponse ? withMethodHeaders(reply, callResponse, exchange) : reply;
    const challenge = final.status === 401 && this.#credentials.challenge(target);
    if (challenge) headers['www-authenticate'] ??= challenge;
    if (exchange.exitCode !== undefined) headers[EXIT_CODE] = exchange.exitCode;
    const { translations } = this.endpoint.outline;
    if (translations && final.status >= 400) addLanguage(final, languageOf(exchange, translations));
    if (this.#cors) addCors(final, exchange, this.#cors);
    return final;
  }

  #dispatch(exchange: Exchange<TRequest>): Reply | Promise<Reply> {
    const { method: verb } = exchange;
    const [wholePath, query] = splitUrl(exchange.url);
    // A load balancer asks by address, so its Host header is not checked.
    if (isRead(exchange) && this.#healthPaths.includes(wholePath)) return this.#health(exchange);
    this.#checkHost(exchange);
    const path = this.#stripBasePath(wholePath);
    const address = verb === 'GET' && isOwnClient(exchange) && addressOfGet(path, query);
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
    if (!page?.verbs.includes(verb)) return this.#refuse(exchange, path);
    exchange.page = path;
    return page.answer(exchange);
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
  #callByGet(exchange: Exchange<TRequest>, path: string, query: string): Reply | Promise<Reply> {
    const method = this.#findMethod(path);
    if (!method) throw missingPath(this.endpoint, path, true, this.#router.hasRoutes);
    exchange.target = method;
    if (method.readonly) return this.#calls.call(exchange, method.fullName, inputOfGet(query));
    const allow = 'POST';
    const error = refusal('MethodNotAllowed', `This path takes only ${allow}`);
    const reply = this.#calls.errorReply(error, exchange, method.fullName);
    reply.headers.allow = allow;
    return reply;
  }

  /** Nothing at this path takes this verb, so the request is a preflight, a 405 or a 404. */
  #refuse(exchange: Exchange<TRequest>, path: string): Reply {
    const method = this.#findMethod(path);
    const routed = this.#router.verbsAt(path);
    const taken = [
      ...routed,
      ...(this.#pages.get(path)?.verbs ?? []),
      ...(method ? ['POST', ...(method.readonly ? READ_VERBS : [])] : []),
    ];
    const verbs = VERBS.filter((verb) => taken.includes(verb));
    const preflight =
      exchange.method === 'OPTIONS' && this.#cors && preflightReply(exchange, this.#cors, verbs);
    if (preflight) return preflight;
    // A wrong name from mcbain's own client is a 404, even if a route has that path.
    if (
      verbs.length === 0 ||
      (!method && routed.length > 0 && isOwnClient(exchange) && exchange.method === 'POST')
    )
      throw missingPath(this.endpoint, path, exchange.method === 'POST', this.#router.hasRoutes);
    if (routed[0] && !isOwnClient(exchange)) exchange.route = this.#router.find(routed[0], path);
    const allow = verbs.join(', ');
    const reply = this.#errorReply(
      refusal('MethodNotAllowed', `This path takes only ${allow}`),
      exchange,
    );
    reply.headers.allow = allow;
    return reply;
  }

  #stripBasePath(path: string): string {
    const base = this.#base;
    if (base === '') return path;
    if (`${path}/`.startsWith(`${base}/`)) return path.slice(base.length) || '/';
    const hint = this.#hidesNames ? '' : ` The API is under ${base}.`;
    throw new NotFound(`Nothing is at ${path}.${hint}`);
  }

  #errorReply(error: unknown, exchange: Exchange<TRequest>): Reply {
    const unlogged = exchange.route ? undefined : this.#secretsIn(splitUrl(exchange.url)[0]);
    return this.#calls.errorReply(error, exchange, this.#askedName(exchange), unlogged);
  }

  /** The method that a refused request was for. A request for a page is no call. */
  #askedName({ url, method: verb, route }: Exchange<TRequest>): string | undefined {
    if (verb === 'OPTIONS') return undefined;
    if (route) return route.method.fullName;
    const [whole] = splitUrl(url);
    const path = whole.startsWith(`${this.#base}/`) ? whole.slice(this.#base.length) : whole;
    const isPage = /^\/(\w+\.json)?$/.test(path) || whole === this.#base || this.#pages.has(path);
    return isPage ? undefined : nameAt(path, this.endpoint.outline.separator);
  }
}
