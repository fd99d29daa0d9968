/** Answers requests for an API. The adapters only carry them in and out. */

import type { CallOptions } from '../../core/declare/call.types.js';
import type { AnyApi } from '../../core/dispatch/api.types.js';
import { isApi } from '../../core/dispatch/create-api.js';
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { BadRequest, NotFound } from '../../core/errors/errors.js';
import { isThenable } from '../../core/specs/node.js';
import type { Endpoint } from '../../endpoint/endpoint.types.js';
import { localEndpoint } from '../../endpoint/local.js';
import { BARE_500, problemOf, refusal } from '../../endpoint/problems.js';
import { COMPLETE_PATH, DRY_RUN, EXIT_CODE, type Problem } from '../../endpoint/wire-format.js';
import { paramsSchema } from '../../manifest/params-schema.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { decode } from '../../manifest/values/decode.js';
import { toJson } from '../../manifest/values/encode.js';
import { readBoolean } from '../../manifest/values/scalars.js';
import { addCors, hostCheck, preflightReply } from './access.js';
import { checkBodyHeaders, parseBody } from './body.js';
import { documentsOf } from './documents.js';
import type { Exchange, Reply } from './exchange.types.js';
import { type HttpOptions, type Limits, limitsOf } from './options.js';
import { parseQuery, splitQuery } from './query.js';
import { readQuestion } from './question.js';
import { problemReply, resultReply, started, streamReply } from './replies.js';
import { checkExposure, type Target, targetFinder } from './targets.js';

/** The options of one call. Its signal is made only if the method asks for it. */
class ServedCall implements CallOptions {
  readonly exchange: Exchange;
  readonly context: object | undefined;
  readonly log: CallOptions['log'];
  readonly dryRun: boolean;

  constructor(exchange: Exchange, context: object | undefined, log: CallOptions['log']) {
    const dryRun = exchange.header(DRY_RUN);
    this.exchange = exchange;
    this.context = context;
    this.log = log;
    this.dryRun = dryRun !== undefined && readBoolean(dryRun) !== false;
  }

  get signal(): AbortSignal {
    return this.exchange.signal;
  }

  setExitCode(code: number): void {
    this.exchange.exitCode = code;
  }
}

function notAllowed(allow: string): Reply {
  const reply = problemReply(
    problemOf(refusal('MethodNotAllowed', `This path takes only ${allow}`)) ?? BARE_500,
  );
  reply.headers.allow = allow;
  return reply;
}

/** Other keys of the query are left to `context`, and to proxies. */
function refuseQueryParams(query: string, { schema }: Target): void {
  const name = [...splitQuery(query).keys()].find((key) => ownValue(schema.properties, key));
  if (name)
    throw new BadRequest(`A POST takes its parameters in the body, but ${name} is in the query`);
}

export class Service<TRequest> {
  readonly #endpoint: Endpoint;
  readonly #options: HttpOptions<TRequest>;
  readonly #limits: Limits;
  readonly #base: string;
  readonly #checkHost: ReturnType<typeof hostCheck>;
  readonly #findTarget: ReturnType<typeof targetFinder>;
  readonly #documents: ReturnType<typeof documentsOf>;

  constructor(api: AnyApi, options: HttpOptions<TRequest>) {
    if (!isApi(api)) throwDefinitionError('Cannot serve', 'the first argument must be an API.');
    this.#endpoint = localEndpoint(api);
    const manifest = this.#endpoint.manifest();
    checkExposure(manifest, options.allowFilesystem ?? false);
    this.#options = options;
    this.#limits = limitsOf(options);
    this.#base = basePathOf(options);
    this.#checkHost = hostCheck(options.hosts);
    this.#findTarget = targetFinder(manifest);
    this.#documents = options.docs === false ? new Map() : documentsOf(manifest);
  }

  /** Never rejects. */
  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    let reply: Reply;
    try {
      reply = await this.#route(exchange);
    } catch (error) {
      reply = problemReply(this.#explain(error, exchange));
    }
    if (exchange.exitCode !== undefined) reply.headers[EXIT_CODE] = exchange.exitCode;
    if (this.#options.cors) addCors(reply, exchange, this.#options.cors);
    return reply;
  }

  #route(exchange: Exchange<TRequest>): Reply | Promise<Reply> {
    this.#checkHost(exchange);
    const { method, url } = exchange;
    const mark = url.indexOf('?');
    const path = this.#underBase(mark < 0 ? url : url.slice(0, mark));
    const query = mark < 0 ? '' : url.slice(mark + 1);
    const preflight = method === 'OPTIONS' && preflightReply(exchange, this.#options.cors ?? []);
    if (preflight) return preflight;

    const isRead = method === 'GET' || method === 'HEAD';
    const document = this.#documents.get(path);
    if (document) return isRead ? this.#guard(exchange).then(document) : notAllowed('GET, HEAD');
    if (path === COMPLETE_PATH && this.#options.docs !== false)
      return method === 'POST' ? this.#complete(exchange) : notAllowed('POST');
    const target = this.#findTarget(path, method === 'POST');
    if (method === 'POST' || (isRead && target.method.readonly))
      return this.#call(exchange, target, query);
    return notAllowed(target.method.readonly ? 'GET, HEAD, POST' : 'POST');
  }

  #underBase(path: string): string {
    const base = this.#base;
    if (base === '') return path;
    if (`${path}/`.startsWith(`${base}/`)) return path.slice(base.length) || '/';
    throw new NotFound(`Nothing is at ${path}. The API is under ${base}.`);
  }

  async #guard({ request }: Exchange<TRequest>): Promise<void> {
    const { guardDocs } = this.#options;
    if (guardDocs && !(await guardDocs(request)))
      throw refusal('Forbidden', 'The description of this API is not open to you');
  }

  #contextOf({ request }: Exchange<TRequest>): object | Promise<object> | undefined {
    const { context } = this.#options;
    return typeof context === 'function' ? context(request) : context;
  }

  async #call(exchange: Exchange<TRequest>, target: Target, query: string): Promise<Reply> {
    const { method, schema } = target;
    const limits = this.#limits;
    let params: unknown;
    if (exchange.method === 'POST') {
      if (query) refuseQueryParams(query, target);
      checkBodyHeaders(exchange, limits);
      params = parseBody(await exchange.readBody(limits), exchange, limits);
      if (target.needsDecoding) params = decode(params, schema, { root: schema });
    } else {
      params = parseQuery(query, schema, limits);
    }
    const context = this.#contextOf(exchange);
    const options = new ServedCall(
      exchange,
      context instanceof Promise ? await context : context,
      this.#options.log,
    );
    const returned = this.#endpoint.call(method.fullName, params, options);
    const result = isThenable(returned) ? await returned : returned;
    if (!method.stream) return resultReply(result);
    const stream = result as AsyncGenerator<unknown>;
    return streamReply(
      exchange.method === 'HEAD' ? stream : await started(stream),
      exchange,
      (error) => this.#explain(error, exchange),
    );
  }

  async #complete(exchange: Exchange<TRequest>): Promise<Reply> {
    await this.#guard(exchange);
    checkBodyHeaders(exchange, this.#limits);
    const body = parseBody(await exchange.readBody(this.#limits), exchange, this.#limits);
    const question = readQuestion(body, (name) => paramsSchema(this.#endpoint.method(name)));
    const options = new ServedCall(exchange, await this.#contextOf(exchange), this.#options.log);
    return resultReply(await this.#endpoint.complete(question, options));
  }

  /** What the caller is told of an error. The rest goes to `onError`. */
  #explain(error: unknown, exchange: Exchange<TRequest>): Problem {
    const problem = problemOf(error);
    if (problem && toJson(problem)) return problem;
    if (Object(error).name === 'AbortError' && exchange.signal.aborted) return BARE_500;
    const { onError = (fault: unknown): void => console.error(fault) } = this.#options;
    // A fault in the handler of faults must not take the server down.
    new Promise((resolve) => resolve(onError(error, exchange.request))).catch(console.error);
    return BARE_500;
  }
}

/** Such as `/api`, or empty. */
export function basePathOf({ basePath = '' }: HttpOptions<never>): string {
  return new URL(basePath.replace(/^\/*/, 'http://host/')).pathname.replace(/\/+$/, '');
}
