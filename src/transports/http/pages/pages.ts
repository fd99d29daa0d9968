/** The paths that a server has beside those of the API's methods. */

import { McBainError } from '../../../core/errors/errors.js';
import type { Endpoint, Input } from '../../../endpoint/endpoint.types.js';
import { parseJsonBody } from '../../../endpoint/input/parse-json.js';
import { readQuestion } from '../../../endpoint/question.js';
import { COMPLETE_PATH, MCP_PATH, RPC_PATH } from '../../../endpoint/wire-format.js';
import { checkOffer } from '../../mcp-protocol/options.js';
import type { HttpToolOptions } from '../../mcp-protocol/sign-in-options.js';
import type { Calls } from '../calls.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { basePathOf, limitsOf } from '../options.js';
import { readJsonBytes } from '../request/body.js';
import { documentsOf } from './documents.js';
import { metadataPages } from './mcp-metadata.js';

export interface Page<TRequest> {
  readonly verbs: readonly string[];
  /** Rejects if the page cannot work, as when a package is missing. */
  readonly ready?: Promise<unknown>;
  /** It is also read at the server's root, outside the base path. */
  readonly isAtRoot?: boolean;
  answer(exchange: Exchange<TRequest>): Reply | Promise<Reply>;
}

export const READ_VERBS = ['GET', 'HEAD'];

async function guardDescription<TRequest>(
  { options: { guardDocs } }: Calls<TRequest>,
  { request }: Exchange<TRequest>,
  refusal = { status: 403, code: 'Forbidden' },
): Promise<void> {
  // Fails closed: a truthy value may well be a refusal, such as a `Response` or an error.
  if (guardDocs && (await guardDocs(request)) !== true)
    throw new McBainError('The description of this API is not open to you', refusal);
}

/** The reference page, the manifest, the OpenAPI document and completion. */
function docPages<TRequest>(calls: Calls<TRequest>): [string, Page<TRequest>][] {
  const { defaultAddresses = true } = calls.options;
  const limits = limitsOf(calls.options);
  const guard = (exchange: Exchange<TRequest>): Promise<void> => guardDescription(calls, exchange);
  async function complete(exchange: Exchange<TRequest>): Promise<Reply> {
    await guard(exchange);
    const body = parseJsonBody(await readJsonBytes(exchange, limits), limits.nesting);
    const { method, params, ...completing } = readQuestion(body);
    const input: Input = { format: 'json', params };
    return calls.call(exchange, method, input, completing);
  }
  const documents = Array.from(
    documentsOf(calls.endpoint.manifest(), basePathOf(calls.options), defaultAddresses),
    ([path, document]): [string, Page<TRequest>] => [
      path,
      { verbs: READ_VERBS, answer: (exchange) => guard(exchange).then(() => document(exchange)) },
    ],
  );
  // Completion names a method, and runs its middleware.
  if (!defaultAddresses) return documents;
  return [...documents, [COMPLETE_PATH, { verbs: ['POST'], answer: complete }]];
}

/** A list of tools is a description of the API, so `guardDocs` guards it. */
export function mcpPage<TRequest>(
  calls: Calls<TRequest>,
  offered: Endpoint,
  tools: HttpToolOptions,
  base?: string,
): Page<TRequest> {
  checkOffer(offered.manifest(), tools);
  const ready = import('../mcp.js').then(({ McpOverHttp }) =>
    McpOverHttp.load(offered, calls.options, tools, base),
  );
  ready.catch(() => {}); // each request reports it
  async function answer(exchange: Exchange<TRequest>): Promise<Reply> {
    try {
      await guardDescription(
        calls,
        exchange,
        tools.signIn && { status: 401, code: 'Unauthorized' },
      );
    } catch (error) {
      if (!tools.signIn) throw error;
      return (await ready).refuse(error, exchange);
    }
    return (await ready).answer(exchange);
  }
  return { verbs: ['POST'], ready, answer };
}

export function pagesOf<TRequest>(calls: Calls<TRequest>): Map<string, Page<TRequest>> {
  const { docs, jsonRpc, mcp } = calls.options;
  const pages = new Map(docs === false ? [] : docPages(calls));
  if (jsonRpc === true) {
    const loading = import('../json-rpc.js').then(({ JsonRpc }) => new JsonRpc(calls));
    const answer = async (exchange: Exchange<TRequest>): Promise<Reply> =>
      (await loading).answer(exchange);
    pages.set(RPC_PATH, { verbs: ['POST'], answer });
  }
  if (mcp) {
    const tools = mcp === true ? {} : mcp;
    const { only, readonly, internal = calls.options.internal } = tools;
    const offered = calls.endpoint.share({
      only,
      readonly,
      internal,
      transport: 'mcp',
      hidesNames: false,
    });
    const base = basePathOf(calls.options);
    pages.set(MCP_PATH, mcpPage(calls, offered, tools, base));
    if (tools.signIn)
      for (const [path, page] of metadataPages(tools.signIn, offered.outline.name, base))
        pages.set(path, { ...page, verbs: READ_VERBS });
  }
  return pages;
}
