/** How a call ended, as a store keeps it and a retry gets it. */
import { Buffer } from 'node:buffer';
import { type CallResponse, type GuardCall, MethodError } from '../../index.js';
import { pack, unpack } from './packing.js';

const MAX_CHARACTERS = 2 ** 22;

/** The outcome of a call that has run, but whose answer cannot be stored. */
export const NOT_KEPT = 'null';

type Refusal = Pick<MethodError, 'code' | 'status' | 'message' | 'data'> & {
  /** The method made it with `call.fail`. */
  readonly isOwn: boolean;
};

interface Outcome {
  readonly status: number | undefined;
  readonly headers: readonly [name: string, value: string][];
  readonly result?: unknown;
  readonly refusal?: Refusal;
}

/** Whether an error is the method's last word. After a 408, a 429 or a 5xx, a retry may do better. */
export function isFinal(error: unknown): error is MethodError {
  return error instanceof MethodError && error.status < 500 && ![408, 429].includes(error.status);
}

async function toText(outcome: Outcome): Promise<string> {
  let size = 0;
  function admit(more: number): void {
    size += more;
    if (size > MAX_CHARACTERS) throw new RangeError('The outcome is too large.');
  }
  const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  try {
    const text = await pack(outcome, {
      isCanonical: false,
      bytes(bytes) {
        admit(bytes.length);
        return base64(bytes);
      },
      async blob(blob) {
        admit(blob.size);
        return base64(await blob.bytes());
      },
    });
    return text.length > MAX_CHARACTERS ? NOT_KEPT : text;
  } catch {
    return NOT_KEPT;
  }
}

/** Gives what the response has gained from now on. Outer middleware sets its part anew for a retry. */
function watch(response: CallResponse): () => Pick<Outcome, 'status' | 'headers'> {
  const { status } = response;
  const known = new Set(Array.from(response.headers, String));
  return () => ({
    status: response.status === status ? undefined : response.status,
    headers: [...response.headers].filter(
      (header) => !known.has(String(header)) && !header[0].startsWith('ratelimit'),
    ),
  });
}

export interface Recorder {
  result(result: unknown): Promise<string>;
  refusal(error: MethodError): Promise<string>;
}

/** Makes the text of a call's outcome. It is made before the method runs. */
export function recorderOf(call: Pick<GuardCall, 'method' | 'response' | 'redact'>): Recorder {
  const changes = watch(call.response);
  return {
    result: (result) => toText({ ...changes(), result }),
    // A retry never meets the secrets of the first call's siblings, so it could not redact them.
    refusal: ({ code, status, message, data, method }) =>
      toText({
        ...changes(),
        refusal: {
          code: method === call.method ? code : String(call.redact(code)),
          status,
          message: String(call.redact(message)),
          data: call.redact(data),
          isOwn: method === call.method,
        },
      }),
  };
}

/** Only an error from `call.fail` passes `isError`. But that validates its data, which was transformed already. */
function errorOf({ isOwn, code, ...fields }: Refusal, fail: GuardCall['fail']): MethodError {
  try {
    if (isOwn) fail(code, fields.data, { message: fields.message });
  } catch (error) {
    if (error instanceof MethodError)
      return Object.assign(error, fields.data !== undefined && { data: fields.data });
  }
  return new MethodError(code, fields);
}

/** Returns or throws what the first call did. */
export function replay(text: string, call: Pick<GuardCall, 'fail' | 'response'>): unknown {
  const { status, headers, result, refusal } = unpack(text) as Outcome; // as toText wrote it
  const { response } = call;
  if (status !== undefined) response.status = status;
  for (const [name, value] of headers)
    response.headers[name === 'set-cookie' ? 'append' : 'set'](name, value);
  response.headers.set('idempotent-replayed', 'true');
  if (refusal) throw errorOf(refusal, call.fail);
  return result;
}
