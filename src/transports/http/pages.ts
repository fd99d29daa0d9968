/** The paths that a server has beside those of the API's methods. */

import type { Input } from '../../endpoint/endpoint.types.js';
import { parseJsonBody } from '../../endpoint/parse-json.js';
import { readQuestion } from '../../endpoint/question.js';
import { COMPLETE_PATH, RPC_PATH } from '../../endpoint/wire-format.js';
import { readJsonBytes } from './body.js';
import type { Calls } from './calls.js';
import { documentsOf } from './documents.js';
import type { Exchange, Reply } from './exchange.types.js';
import { limitsOf } from './options.js';
import { refusal } from './refusals.js';

export interface Page<TRequest> {
  readonly verbs: readonly string[];
  answer(exchange: Exchange<TRequest>): Reply | Promise<Reply>;
}

export const READ_VERBS = ['GET', 'HEAD'];

/** The reference page, the manifest, the OpenAPI document and completion. */
function docPages<TRequest>(calls: Calls<TRequest>): [string, Page<TRequest>][] {
  const { guardDocs } = calls.options;
  const limits = limitsOf(calls.options);
  async function guard({ request }: Exchange<TRequest>): Promise<void> {
    // Fails closed: a truthy value may well be a refusal, such as a `Response` or an error.
    if (guardDocs && (await guardDocs(request)) !== true)
      throw refusal('Forbidden', 'The description of this API is not open to you');
  }
  async function complete(exchange: Exchange<TRequest>): Promise<Reply> {
    await guard(exchange);
    const body = parseJsonBody(await readJsonBytes(exchange, limits), limits.nesting);
    const { method, params, ...completing } = readQuestion(body);
    const input: Input = { format: 'json', params };
    return calls.call(exchange, method, input, completing);
  }
  return [
    ...Array.from(
      documentsOf(calls.endpoint.manifest()),
      ([path, document]): [string, Page<TRequest>] => [
        path,
        { verbs: READ_VERBS, answer: (exchange) => guard(exchange).then(document) },
      ],
    ),
    [COMPLETE_PATH, { verbs: ['POST'], answer: complete }],
  ];
}

export function pagesOf<TRequest>(calls: Calls<TRequest>): Map<string, Page<TRequest>> {
  const { docs, jsonRpc } = calls.options;
  const pages = new Map(docs === false ? [] : docPages(calls));
  if (jsonRpc === true) {
    const loading = import('./json-rpc.js').then(({ JsonRpc }) => new JsonRpc(calls));
    const answer = async (exchange: Exchange<TRequest>): Promise<Reply> =>
      (await loading).answer(exchange);
    pages.set(RPC_PATH, { verbs: ['POST'], answer });
  }
  return pages;
}
