/** Routes each request to a document or to the endpoint. The adapters only carry it in and out. */

import type { AnyApi } from '../../core/dispatch/api.types.js';
import { isApi } from '../../core/dispatch/create-api.js';
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { BadRequest, NotFound } from '../../core/errors/errors.js';
import type { Endpoint, Input, Policy } from '../../endpoint/endpoint.types.js';
import { localEndpoint } from '../../endpoint/local.js';
import { explainSafely } from '../../endpoint/output.js';
import { parseJsonBody } from '../../endpoint/parse-json.js';
import { COMPLETE_PATH, EXIT_CODE, HEALTH_PATH } from '../../endpoint/wire-format.js';
import { allMethods } from '../../manifest/lookup.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { addCors, hostCheck, preflightReply } from './access.js';
import { readJsonBytes } from './body.js';
import { documentsOf } from './documents.js';
import type { Exchange, Reply } from './exchange.types.js';
import { HttpCaller, HttpInvocation } from './invocation.js';
import { withMethodHeaders } from './method-headers.js';
import { type HttpOptions, type Limits, limitsOf } from './options.js';
import { type FindMethod, methodFinder, nameAt } from './paths.js';
import { splitQuery } from './query.js';
import { readQuestion } from './question.js';
import { refusal, shuttingDown } from './refusals.js';
import { healthReply, problemReply, replyOf } from './replies.js';

/** Other keys of the query are left to `context`, and to proxies. */
function refuseParamsInQuery(query: string, method: MethodManifest): void {
  const declared = new Set(paramsOf(method).map(({ name }) => name));
  const name = [...splitQuery(query).keys()].find((key) => declared.has(key));
  if (name)
    throw new BadRequest(`A POST takes its parameters in the body, but ${name} is in the query`);
}

export interface Closable {
  /** Waits for the calls in flight, then runs what the API's `setup` gave to `onClose`. */
  close(): Promise<void>;
}

/** What a command adds to the server that it runs. */
export type Host = Pick<Policy, 'env' | 'observers'>;

function splitUrl(url: string): [path: string, query: string] {
  const mark = url.indexOf('?');
  return mark < 0 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)];
}

export class Service<TRequest> {
  /** Once this is set, the health check fails. */
  isClosing = false;
  readonly #endpoint: Endpoint;
  readonly #options: HttpOptions<TRequest>;
  readonly #limits: Limits;
  readonly #base: string;
  readonly #healthPath: string;
  readonly #hidesNames: boolean;
  readonly #checkHost: ReturnType<typeof hostCheck>;
  readonly #findMethod: FindMethod;
  readonly #documents: ReturnType<typeof documentsOf>;

  constructor(api: AnyApi, options: HttpOptions<TRequest>, host?: Host) {
    if (!isApi(api)) throwDefinitionError('Cannot serve', 'the first argument must be an API.');
    this.#options = options;
    this.#limits = limitsOf(options);
    this.#hidesNames = options.docs === false || options.guardDocs !== undefined;
    this.#endpoint = localEndpoint(api, {
      ...host,
      transport: 'http',
      allowFilesystem: options.allowFilesystem,
      hidesNames: this.#hidesNames,
      maxNesting: this.#limits.nesting,
    });
    this.#base = basePathOf(options);
    this.#healthPath = this.#base + HEALTH_PATH;
    this.#checkHost = hostCheck(options.hosts);
    this.#findMethod = methodFinder(this.#endpoint);
    this.#documents = options.docs === false ? new Map() : documentsOf(this.#endpoint.manifest());
  }

  get hasUndoableMethods(): boolean {
    return allMethods(this.#endpoint.manifest()).some(({ undoable }) => undoable);
  }

  /** Runs `setup` now. Otherwise the first call does. */
  open(): Promise<void> {
    return this.#endpoint.open();
  }

  close(options?: { now?: boolean }): Promise<void> {
    this.isClosing = true;
    return this.#endpoint.close(options);
  }

  /** Never rejects. */
  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    let reply: Reply;
    try {
      reply = await this.#route(exchange);
    } catch (error) {
      reply = this.#errorReply(error, exchange);
    }
    if (exchange.callResponse) reply = withMethodHeaders(reply, exchange.callResponse, exchange);
    return this.withHeaders(reply, exchange);
  }

  /** Adds the headers that any reply may carry. */
  withHeaders(reply: Reply, exchange: Exchange<TRequest>): Reply {
    if (exchange.exitCode !== undefined) reply.headers[EXIT_CODE] = exchange.exitCode;
    if (this.#options.cors) addCors(reply, exchange, this.#options.cors);
    return reply;
  }

  #route(exchange: Exchange<TRequest>): Reply | Promise<Reply> {
    const { method: verb } = exchange;
    const [wholePath, query] = splitUrl(exchange.url);
    const isRead = verb === 'GET' || verb === 'HEAD';
    // A load balancer asks by address, so its Host header is not checked.
    if (isRead && (wholePath === HEALTH_PATH || wholePath === this.#healthPath))
      return healthReply(this.isClosing);
    this.#checkHost(exchange);
    const path = this.#stripBasePath(wholePath);
    const preflight = verb === 'OPTIONS' && preflightReply(exchange, this.#options.cors ?? []);
    if (preflight) return preflight;
    if (path === HEALTH_PATH) return this.#wrongVerb(exchange, 'GET, HEAD');
    const document = this.#documents.get(path);
    if (document)
      return isRead
        ? this.#guardDocs(exchange).then(document)
        : this.#wrongVerb(exchange, 'GET, HEAD');
    if (path === COMPLETE_PATH && this.#options.docs !== false)
      return verb === 'POST' ? this.#complete(exchange) : this.#wrongVerb(exchange, 'POST');
    const method = this.#findMethod(path, verb === 'POST');
    if (verb === 'POST' || (isRead && method.readonly)) return this.#call(exchange, method, query);
    return this.#wrongVerb(exchange, method.readonly ? 'GET, HEAD, POST' : 'POST');
  }

  #stripBasePath(path: string): string {
    const base = this.#base;
    if (base === '') return path;
    if (`${path}/`.startsWith(`${base}/`)) return path.slice(base.length) || '/';
    const hint = this.#hidesNames ? '' : ` The API is under ${base}.`;
    throw new NotFound(`Nothing is at ${path}.${hint}`);
  }

  async #guardDocs({ request }: Exchange<TRequest>): Promise<void> {
    const { guardDocs } = this.#options;
    // Fails closed: a truthy value may well be a refusal, such as a `Response` or an error.
    if (guardDocs && (await guardDocs(request)) !== true)
      throw refusal('Forbidden', 'The description of this API is not open to you');
  }

  async #call(exchange: Exchange<TRequest>, method: MethodManifest, query: string): Promise<Reply> {
    let input: Input;
    if (exchange.method === 'POST') {
      if (query) refuseParamsInQuery(query, method);
      input = { format: 'bytes', bytes: await readJsonBytes(exchange, this.#limits) };
    } else {
      input = { format: 'fields', fields: splitQuery(query) };
    }
    if (exchange.isInterrupted) throw shuttingDown();
    const invocation = new HttpInvocation(exchange, this.#options, method.fullName, input);
    return replyOf(await this.#endpoint.invoke(invocation), exchange);
  }

  async #complete(exchange: Exchange<TRequest>): Promise<Reply> {
    await this.#guardDocs(exchange);
    const body = parseJsonBody(await readJsonBytes(exchange, this.#limits), this.#limits.nesting);
    const { method, params, ...completing } = readQuestion(body);
    const input: Input = { format: 'json', params };
    const invocation = new HttpInvocation(exchange, this.#options, method, input, completing);
    return replyOf(await this.#endpoint.invoke(invocation), exchange);
  }

  #wrongVerb(exchange: Exchange<TRequest>, allow: string): Reply {
    const reply = this.#errorReply(
      refusal('MethodNotAllowed', `This path takes only ${allow}`),
      exchange,
    );
    reply.headers.allow = allow;
    return reply;
  }

  #errorReply(error: unknown, exchange: Exchange<TRequest>): Reply {
    const caller = new HttpCaller(exchange, this.#options);
    const endpoint = this.#endpoint;
    const name = this.#askedName(exchange);
    const { problem } = explainSafely(error, (thrown) =>
      name === undefined ? endpoint.explain(thrown, caller) : endpoint.refuse(name, thrown, caller),
    );
    return problemReply(problem);
  }

  /** The method that a refused request was for. A request for a document is no call. */
  #askedName({ url, method: verb }: Exchange<TRequest>): string | undefined {
    const [whole] = splitUrl(url);
    const path = whole.startsWith(`${this.#base}/`) ? whole.slice(this.#base.length) : whole;
    const isDocument = /^\/(\w+\.json)?$/.test(path) || whole === this.#base;
    return isDocument || verb === 'OPTIONS'
      ? undefined
      : nameAt(path, this.#endpoint.outline.separator);
  }
}

/** Such as `/api`, or empty. */
export function basePathOf({ basePath = '' }: HttpOptions<never>): string {
  return new URL(basePath.replace(/^\/*/, 'http://host/')).pathname.replace(/\/+$/, '');
}
