/** Routes each request to a document or to the endpoint. The adapters only carry it in and out. */

import type { AnyApi } from '../../core/dispatch/api.types.js';
import { isApi } from '../../core/dispatch/create-api.js';
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { BadRequest, NotFound } from '../../core/errors/errors.js';
import type { Endpoint, Input } from '../../endpoint/endpoint.types.js';
import { localEndpoint } from '../../endpoint/local.js';
import { explainSafely } from '../../endpoint/output.js';
import { parseJsonBody } from '../../endpoint/parse-json.js';
import { COMPLETE_PATH, EXIT_CODE } from '../../endpoint/wire-format.js';
import { allMethods } from '../../manifest/lookup.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { addCors, hostCheck, preflightReply } from './access.js';
import { readJsonBytes } from './body.js';
import { documentsOf } from './documents.js';
import type { Exchange, Reply } from './exchange.types.js';
import { HttpCaller, HttpInvocation } from './invocation.js';
import { type HttpOptions, type Limits, limitsOf } from './options.js';
import { type FindMethod, methodFinder } from './paths.js';
import { splitQuery } from './query.js';
import { readQuestion } from './question.js';
import { refusal, shuttingDown } from './refusals.js';
import { problemReply, replyOf } from './replies.js';

/** Other keys of the query are left to `context`, and to proxies. */
function refuseParamsInQuery(query: string, method: MethodManifest): void {
  const declared = new Set(paramsOf(method).map(({ name }) => name));
  const name = [...splitQuery(query).keys()].find((key) => declared.has(key));
  if (name)
    throw new BadRequest(`A POST takes its parameters in the body, but ${name} is in the query`);
}

export class Service<TRequest> {
  readonly #endpoint: Endpoint;
  readonly #options: HttpOptions<TRequest>;
  readonly #limits: Limits;
  readonly #base: string;
  readonly #hidesNames: boolean;
  readonly #checkHost: ReturnType<typeof hostCheck>;
  readonly #findMethod: FindMethod;
  readonly #documents: ReturnType<typeof documentsOf>;

  constructor(api: AnyApi, options: HttpOptions<TRequest>) {
    if (!isApi(api)) throwDefinitionError('Cannot serve', 'the first argument must be an API.');
    this.#options = options;
    this.#limits = limitsOf(options);
    this.#hidesNames = options.docs === false || options.guardDocs !== undefined;
    this.#endpoint = localEndpoint(api, {
      transport: 'http',
      allowFilesystem: options.allowFilesystem,
      hidesNames: this.#hidesNames,
      maxNesting: this.#limits.nesting,
    });
    this.#base = basePathOf(options);
    this.#checkHost = hostCheck(options.hosts);
    this.#findMethod = methodFinder(this.#endpoint);
    this.#documents = options.docs === false ? new Map() : documentsOf(this.#endpoint.manifest());
  }

  get hasUndoableMethods(): boolean {
    return allMethods(this.#endpoint.manifest()).some(({ undoable }) => undoable);
  }

  /** Never rejects. */
  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    let reply: Reply;
    try {
      reply = await this.#route(exchange);
    } catch (error) {
      reply = this.#errorReply(error, exchange);
    }
    return this.withHeaders(reply, exchange);
  }

  /** Adds the headers that any reply may carry. */
  withHeaders(reply: Reply, exchange: Exchange<TRequest>): Reply {
    if (exchange.exitCode !== undefined) reply.headers[EXIT_CODE] = exchange.exitCode;
    if (this.#options.cors) addCors(reply, exchange, this.#options.cors);
    return reply;
  }

  #route(exchange: Exchange<TRequest>): Reply | Promise<Reply> {
    this.#checkHost(exchange);
    const { method: verb, url } = exchange;
    const mark = url.indexOf('?');
    const path = this.#stripBasePath(mark < 0 ? url : url.slice(0, mark));
    const query = mark < 0 ? '' : url.slice(mark + 1);
    const preflight = verb === 'OPTIONS' && preflightReply(exchange, this.#options.cors ?? []);
    if (preflight) return preflight;
    const isRead = verb === 'GET' || verb === 'HEAD';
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
    return explainSafely(error, (thrown) =>
      problemReply(this.#endpoint.explain(thrown, caller).problem),
    );
  }
}

/** Such as `/api`, or empty. */
export function basePathOf({ basePath = '' }: HttpOptions<never>): string {
  return new URL(basePath.replace(/^\/*/, 'http://host/')).pathname.replace(/\/+$/, '');
}
