/** Passes one call of a tool to the endpoint, and makes a result of what comes back. */
import type { CallToolResult, ServerContext } from '@modelcontextprotocol/server';
import { ActiveResponse } from '../../core/call/headers.js';
import type { Endpoint, Invocation } from '../../endpoint/endpoint.types.js';
import { Failure } from '../../endpoint/errors/problems.js';
import { Download } from '../../endpoint/output/download.js';
import { allMethods } from '../../manifest/lookup.js';
import { toBase64 } from '../../manifest/values/base64.js';
import { collect } from './collect.js';
import { fileResult } from './files.js';
import type { ResultLimits } from './options.js';
import { progressSender } from './progress.js';
import { jsonResult, problemResult, type Structure } from './results.js';
import { headersWithTrace } from './trace.js';

/** What standard I/O or HTTP adds to a call. Its `signal` aborts the call, as a cancellation does. */
export type Carrier = Pick<
  Invocation,
  | 'id'
  | 'route'
  | 'headers'
  | 'context'
  | 'serverLog'
  | 'onFault'
  | 'secrets'
  | 'signal'
  | 'dryRun'
  | 'hostArguments'
> & {
  /** Hears of a call that has failed, before its result is sent. */
  onFailure?(failure: Failure): void;
};

/** One `tools/call`. */
export interface ToolCall {
  readonly endpoint: Endpoint;
  readonly limits: ResultLimits;
  readonly carrier: Carrier;
  readonly request: ServerContext['mcpReq'];
}

/** Closing a stream early rolls it back, and the model must not think that its items took effect. */
function streamNote(endpoint: Endpoint, method: string, cutAt: string): string {
  const note = `The stream was cut at the limit of ${cutAt}.`;
  if (endpoint.method(method).readonly) return note;
  return allMethods(endpoint.manifest()).some(({ undoable }) => undoable)
    ? `${note} The method was stopped there, and its undoable changes were rolled back.`
    : `${note} The method was stopped there.`;
}

async function run(
  { endpoint, limits, carrier, request }: ToolCall,
  method: string,
  params: unknown,
  promised: Structure | undefined,
  controller: AbortController,
): Promise<CallToolResult> {
  const fail = (failure: Failure): CallToolResult => {
    carrier.onFailure?.(failure);
    return problemResult(failure.problem, limits.characters);
  };
  const response = new ActiveResponse();
  const outcome = await endpoint.invoke({
    ...carrier,
    headers: headersWithTrace(carrier.headers, request._meta),
    method,
    input: { format: 'json', params },
    signal: controller.signal,
    progress: progressSender(request),
    response,
    takesBytes: true,
  });
  if (outcome instanceof Failure) return fail(outcome);
  if (typeof outcome !== 'object') return jsonResult(outcome, promised, limits.characters);

  const info = outcome instanceof Download ? outcome.info : undefined;
  const stream = outcome instanceof Download ? outcome.chunks : outcome;
  const { items, cutAt, failure } = await collect(stream, limits, () => controller.abort());
  if (cutAt) controller.abort(); // for whatever the method has tied to its signal
  if (failure) return fail(failure);
  const isWhole = info !== undefined && info.kind !== 'stream';
  const note =
    cutAt &&
    (isWhole ? `It was cut at the limit of ${cutAt}.` : streamNote(endpoint, method, cutAt));
  if ((info || items.length > 0) && !promised && items.every((item) => typeof item !== 'string')) {
    const type = response.headers.get('content-type') ?? info?.type ?? '';
    return fileResult(items, { ...info, type }, limits, note);
  }
  const texts = items.map((item) => (typeof item === 'string' ? item : `"${toBase64(item)}"`));
  return jsonResult(`{"items":[${texts.join(',')}]}`, promised, limits.characters, note);
}

/** Resolves once the call is over, its rollback included. */
export async function callMethod(
  call: ToolCall,
  method: string,
  params: unknown,
  promised?: Structure,
): Promise<CallToolResult> {
  // The SDK also aborts its signal after the answer, which a method would take for a cancellation.
  const controller = new AbortController();
  const signals = [call.request.signal, call.carrier.signal];
  const abort = (): void => controller.abort();
  for (const signal of signals) signal?.addEventListener('abort', abort);
  if (signals.some((signal) => signal?.aborted)) abort();
  try {
    return await run(call, method, params, promised, controller);
  } finally {
    for (const signal of signals) signal?.removeEventListener('abort', abort);
  }
}
