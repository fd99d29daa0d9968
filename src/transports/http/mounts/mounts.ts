/** Answers the requests that the API does not take: from a mount, with a static file, or with a single-page app. */

import type { Resources } from '../../../endpoint/resources.js';
import type { Calls } from '../calls.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { basePathOf } from '../options.js';
import type { Platform } from '../platform.types.js';
import { idOf } from '../request/id.js';
import { isRead, isUnder } from '../request/paths.js';
import { Handling } from './handling.js';
import { appPaths, isNavigation } from './single-page.js';

/** A Fetch `Request` cannot have these. */
const FORBIDDEN_VERBS = ['CONNECT', 'TRACE'];

export class Mounts<TRequest> {
  readonly #calls: Calls<TRequest>;
  readonly #platform: Platform<TRequest>;
  readonly #resources: Resources | undefined;
  readonly #base: string;
  /** Longest first. */
  readonly #paths: readonly string[];
  readonly #appPaths: ((path: string) => boolean) | undefined;

  constructor(
    calls: Calls<TRequest>,
    platform: Platform<TRequest>,
    resources: Resources | undefined,
  ) {
    this.#calls = calls;
    this.#platform = platform;
    this.#resources = resources;
    this.#base = basePathOf(calls.options);
    this.#paths = Object.keys(calls.options.mount ?? {}).sort((a, b) => b.length - a.length);
    if (calls.options.static?.spa)
      this.#appPaths = appPaths(calls.endpoint.manifest(), calls.options);
  }

  /** Gives undefined if nothing is at the path. `isTaken` tells whether the API has it, for another verb. */
  async answer(
    exchange: Exchange<TRequest>,
    path: string,
    isTaken: boolean,
  ): Promise<Reply | undefined> {
    const mount = this.#paths.find((one) => isUnder(path, one));
    // The base path is the API's own, as if it were mounted there.
    const isInBase = this.#base !== '' && isUnder(path, this.#base);
    const isMounted = mount !== undefined && (!isInBase || isUnder(mount, this.#base));
    if (isMounted && mount !== '/') return this.#mounted(exchange, mount);
    const file = await this.#file(exchange, path);
    if (file) return file;
    if (isMounted) return this.#mounted(exchange, mount);
    const isForApp = !isTaken && !isInBase && this.#appPaths?.(path) && isNavigation(exchange);
    const app = isForApp ? await this.#file(exchange, '/') : undefined;
    if (app) app.headers.vary = 'accept';
    return app;
  }

  async #file(exchange: Exchange<TRequest>, path: string): Promise<Reply | undefined> {
    const serveFile = isRead(exchange) && (await this.#platform.serveFile);
    if (!serveFile) return undefined;
    return new Handling(this.#calls, exchange).run(() => serveFile(exchange, path));
  }

  #mounted(exchange: Exchange<TRequest>, path: string): Promise<Reply | undefined> | undefined {
    const { method, hostArguments } = exchange;
    // A URL resolves dot segments, which could lead a handler out of its path.
    const leaves = /^[^?]*(\\|\/(\.|%2e){2}([/?#]|$))/i.test(exchange.url);
    if (leaves || FORBIDDEN_VERBS.includes(method)) return undefined;
    exchange.page = path;
    const handling = new Handling(this.#calls, exchange);
    return handling.run(async () => {
      await this.#resources?.open(hostArguments);
      const context = this.#resources?.lifecycle.contextWith(undefined) ?? {};
      const request = handling.request(await this.#platform.requestOf(exchange));
      const handler = this.#calls.options.mount?.[path];
      const response = await handler?.(request, { context, id: idOf(exchange) });
      // Hono and others have a `Response` class of their own.
      if (typeof response?.status !== 'number' || response.status < 200 || !response.headers)
        throw new TypeError(`The mount at ${path} must return a Response.`);
      return response;
    });
  }
}
