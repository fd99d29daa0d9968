/** Finds what takes a request in an API: a route, a default address or a page. It refuses any other. */

import { VERBS } from '../../core/declare/route.js';
import { NotFound } from '../../core/errors/errors.js';
import type { Fields } from '../../endpoint/endpoint.types.js';
import { HEALTH_PATH } from '../../endpoint/wire-format.js';
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import type { Calls } from './calls.js';
import type { Exchange, Reply } from './exchange.types.js';
import { type Cors, preflightReply } from './guards/cors.js';
import { hostCheck } from './guards/host-check.js';
import { isOwnClient } from './method-headers.js';
import { basePathOf, hidesNames, limitsOf } from './options.js';
import { type Page, pagesOf, READ_VERBS } from './pages/pages.js';
import { refusal } from './refusals.js';
import { addressOfGet, inputOfGet } from './request/client-get.js';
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
import { missingRoute } from './request/routes-only.js';
import type { HeaderSettings } from './service-headers.js';

export class Dispatcher<TRequest> {
  readonly #calls: Calls<TRequest>;
  readonly #base: string;
  readonly #cors: Cors | undefined;
  readonly #checkHost: ReturnType<typeof hostCheck>;
  readonly #secretsIn: ReturnType<typeof pathSecrets>;
  readonly #input: InputReader;
  readonly #router: Router;
  readonly #findMethod: FindMethod;
  readonly #pages: Map<string, Page<TRequest>>;
  /** Under the base path and beside it, unless a route has taken the address. */
  readonly #healthPaths: readonly string[];
  readonly #health: Page<TRequest>['answer'];

  /** `whole` also has the methods that are not on offer, whose paths may hold secrets too. */
  constructor(
    calls: Calls<TRequest>,
    whole: Manifest,
    { cors, credentials }: HeaderSettings,
    health: Page<TRequest>['answer'],
  ) {
    const { options, endpoint } = calls;
    const manifest = endpoint.manifest();
    const methods = allMethods(manifest);
    this.#calls = calls;
    this.#base = basePathOf(options);
    this.#cors = cors;
    this.#checkHost = hostCheck(options.hosts);
    this.#secretsIn = pathSecrets(whole, this.#base);
    this.#input = new InputReader({
      limits: limitsOf(options),
      origins: cors?.origins ?? [],
      credentialKeys: credentials.queryKeys,
    });
    this.#router = new Router(methods);
    this.#findMethod = addressBook(manifest, options.defaultAddresses === false ? [] : methods);
    this.#pages = pagesOf(calls);
    this.#health = health;
    this.#pages.set(HEALTH_PATH, { verbs: READ_VERBS, answer: health });
    const isTaken = this.#router.find('GET', HEALTH_PATH)?.params.length === 0;
    this.#healthPaths = isTaken ? [] : [HEALTH_PATH, this.#base + HEALTH_PATH];
  }

  /** Takes the reference page off `/`, for the owner's own page. Under a base path it stays. */
  leaveRoot(): void {
    if (this.#base === '') this.#pages.delete('/');
  }

  /** Rejects if a page cannot work. */
  async load(): Promise<void> {
    for (const page of this.#pages.values()) await page.ready;
  }

  /** Whether the API has a path, for any verb. */
  has(wholePath: string): boolean {
    const path = this.#pathInApi(wholePath);
    return path !== undefined && this.#verbsAt(path).length > 0;
  }

  /** Gives undefined unless a route, a default address or a page takes the request. */
  dispatch(exchange: Exchange<TRequest>): Reply | Promise<Reply> | undefined {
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
    this.#calls.endpoint.checkLoad();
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
  refuse(exchange: Exchange<TRequest>): Reply {
    const [wholePath, query] = splitUrl(exchange.url);
    const path = this.#pathInApi(wholePath);
    if (path === undefined) {
      const hint = hidesNames(this.#calls.options) ? '' : ` The API is under ${this.#base}.`;
      throw new NotFound(`Nothing is at ${wholePath}.${hint}`);
    }
    const address = addressOfGet(exchange, path, query);
    if (address) throw this.#missing(exchange, address, true);
    const method = this.#findMethod(path);
    const routed = this.#router.verbsAt(path);
    const verbs = this.#verbsAt(path);
    const cors = this.#cors;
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
    const reply = this.errorReply(
      refusal('MethodNotAllowed', `This path takes only ${allow}`),
      exchange,
    );
    reply.headers.allow = allow;
    return reply;
  }

  #missing(exchange: Exchange<TRequest>, path: string, isCall: boolean): Error {
    return this.#calls.options.defaultAddresses === false
      ? missingRoute(path, isOwnClient(exchange))
      : missingPath(this.#calls.endpoint, path, isCall, this.#router.hasRoutes);
  }

  /** The path without the base path, or undefined if it is outside that. */
  #pathInApi(path: string): string | undefined {
    const base = this.#base;
    if (base === '') return path;
    return isUnder(path, base) ? path.slice(base.length) || '/' : undefined;
  }

  errorReply(error: unknown, exchange: Exchange<TRequest>): Reply {
    const unlogged = exchange.route ? undefined : this.#secretsIn(splitUrl(exchange.url)[0]);
    return this.#calls.errorReply(error, exchange, this.#askedName(exchange), unlogged);
  }

  /** Beside static files, a read of a path that the API does not have is taken for one of a file. */
  #isForFile(exchange: Exchange<TRequest>, path: string): boolean {
    if (!this.#calls.options.static || !isRead(exchange) || isOwnClient(exchange)) return false;
    return this.#base ? !isUnder(path, this.#base) : !this.has(path);
  }

  /** The method that a refused request was for. A request for a page is no call. */
  #askedName(exchange: Exchange<TRequest>): string | undefined {
    const { url, method: verb, route, page } = exchange;
    if (verb === 'OPTIONS' || page !== undefined) return undefined;
    if (route) return route.method.fullName;
    const [whole] = splitUrl(url);
    if (this.#isForFile(exchange, whole)) return undefined;
    const path = whole.startsWith(`${this.#base}/`) ? whole.slice(this.#base.length) : whole;
    const isPage = /^\/(\w+\.json)?$/.test(path) || whole === this.#base || this.#pages.has(path);
    return isPage ? undefined : nameAt(path, this.#calls.endpoint.outline.separator);
  }
}
