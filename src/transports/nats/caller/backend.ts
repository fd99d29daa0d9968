/** The workers of an API as a backend, for the commands and the HTTP gateway. */

import type { MsgHdrs } from '@nats-io/transport-node';
import { COMPLETION_TIMEOUT_MS, toAnswer } from '../../../complete/answer.js';
import { toHeaders } from '../../../core/call/headers.js';
import { REQUEST_ID } from '../../../core/call/request-id.js';
import { CallScope } from '../../../core/call/scope.js';
import { NotFound } from '../../../core/errors/errors.js';
import { originOf } from '../../../core/errors/origin.js';
import { decodeEventId } from '../../../core/values/event-ids.js';
import { isObject, isUint8Array } from '../../../core/values/type-guards.js';
import type { EndpointCall } from '../../../endpoint/call.js';
import type { Backend } from '../../../endpoint/endpoint.types.js';
import { EXIT_CODE } from '../../../endpoint/wire-format.js';
import { allMethods } from '../../../manifest/lookup.js';
import { readManifest } from '../../../manifest/read-manifest.js';
import { notRunErrors } from '../../client/answer.js';
import { TransportError } from '../../client/transport-error.js';
import type { BrokerOptions } from '../connection.types.js';
import { Link } from '../link.js';
import { RESERVED_HEADER, STATUS, Subjects, WITH_INTERNAL } from '../protocol.js';
import { Inbox } from './inbox.js';
import type { OnId } from './message.js';
import { request } from './request.js';

const PROXY_HEADERS = ['proxy-authenticate', 'proxy-authorization', 'proxy-connection'];

/** Leaves out the headers that were for the gateway's own connection, beyond those that are reserved. */
function endToEnd(headers: Headers): [string, string][] {
  const listed = (headers.get('connection') ?? '').toLowerCase().split(',');
  const hopByHop = new Set([...PROXY_HEADERS, ...listed.map((name) => name.trim())]);
  return [...headers].filter(([name]) => !hopByHop.has(name));
}

/** Sets on this call what the method set on its own. */
function relayHeaders(headers: MsgHdrs, call: EndpointCall): void {
  const options = call.invocation;
  for (const [name, values] of headers) {
    const [first = ''] = values;
    if (name === EXIT_CODE && /^\d+$/.test(first))
      options.setExitCode?.(Math.min(Number(first), 255));
    if (name === STATUS && options.response) options.response.status = Number(first);
    // Whether the id goes further is the gateway's own choice.
    if (RESERVED_HEADER.test(name) || (name === REQUEST_ID && first === call.id)) continue;
    options.response?.headers.delete(name);
    for (const value of values) options.response?.headers.append(name, value);
  }
}

/** Gives this call's items the ids that the method gave them. */
const relayIds =
  (call: EndpointCall): OnId =>
  (sent, isPosition) => {
    const id = decodeEventId(sent ?? null);
    if (id) call.noteEventId(id, isPosition);
  };

/**
 * Gives up on a result, or on the start of a stream, after `ms`. The worker hears only of that abort:
 * told of the deadline, it would queue a gateway's calls with those of hasty callers.
 */
function withDeadline(
  call: EndpointCall,
  ms: number | undefined,
  send: (signal: AbortSignal) => Promise<unknown>,
): Promise<unknown> {
  if (!ms) return send(call.scope.signal);
  const scope = new CallScope(call, call.scope);
  const timer = setTimeout(
    () => {
      const message = `No worker answered ${call.method} in ${ms} ms, which is the gateway's --deadline`;
      scope.abort(new TransportError(message, { status: 504 }));
    },
    Math.min(ms, 2 ** 31 - 1),
  );
  return send(scope.signal).finally(() => clearTimeout(timer));
}

/**
 * It keeps a connection only between `setup` and closing, so that a command which prints a manual
 * exits by itself. `headers` go with each call, below the call's own.
 */
export async function natsBackend(
  api: string,
  broker: BrokerOptions,
  headers: Readonly<Record<string, string>>,
  timeout: number,
): Promise<Backend> {
  const subjects = new Subjects(api);
  let opened: Inbox | undefined;

  async function withInbox(work: (inbox: Inbox) => Promise<unknown>): Promise<unknown> {
    if (opened) return work(opened);
    const inbox = new Inbox(await Link.open(broker, 'caller'), subjects);
    return work(inbox).finally(() => inbox.close());
  }

  function headersOf(call: EndpointCall): Map<string, string> {
    return new Map([...Object.entries(headers), ...endToEnd(toHeaders(call.invocation.headers))]);
  }

  const given = await withInbox((inbox) =>
    request(inbox, `${subjects.control}.manifest`, WITH_INTERNAL, { timeout }),
  ).catch((cause) => {
    if (!(cause instanceof NotFound)) throw cause;
    throw new NotFound(`Cannot get the manifest of ${api}, since its workers hide their docs`, {
      cause,
    });
  });
  const json = isUint8Array(given) ? JSON.parse(new TextDecoder().decode(given)) : given;
  const manifest = readManifest(json, `The manifest of ${api}`);
  const methods = new Map(allMethods(manifest).map((method) => [method.fullName, method]));
  const subjectOf = (name: string): string => subjects.of(name, manifest.separator);
  return {
    isRemote: true,
    outline: manifest,
    manifest: () => manifest,
    method: (name) => methods.get(name),
    declares: (error) => originOf(error) === null,
    provesNotRun: (error) => isObject(error) && notRunErrors.has(error),
    async setup({ onClose }) {
      const inbox = new Inbox(await Link.open(broker, 'caller'), subjects);
      opened = inbox;
      onClose(() => inbox.close());
    },
    async complete(question, call) {
      const sending = {
        headers: headersOf(call),
        callId: call.hasRemoteCaller ? call.id : undefined,
        isCompleting: true,
        timeout: COMPLETION_TIMEOUT_MS,
      };
      return toAnswer(
        await withInbox((inbox) => request(inbox, subjectOf(question.method), question, sending)),
      );
    },
    call(name, params, call) {
      const { invocation, policy } = call;
      const method = methods.get(name);
      const send = (signal: AbortSignal): Promise<unknown> =>
        withInbox((inbox) =>
          request(inbox, subjectOf(name), params, {
            headers: headersOf(call),
            callId: call.hasRemoteCaller ? call.id : undefined,
            signal,
            dryRun: invocation.dryRun,
            takesStatus: invocation.takesStatus,
            native: invocation.isNative,
            streamsBytes: invocation.takesBytes,
            onId: invocation.takesIds ? relayIds(call) : undefined,
            onHeaders: (received) => relayHeaders(received, call),
          }),
        );
      return withDeadline(call, method && policy.deadline?.(method), send);
    },
  };
}
