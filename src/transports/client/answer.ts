/** Reads a server's answer, which may be malformed in any way. */

import { BadRequest, McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
import { unclaimed } from '../../core/errors/origin.js';
import { propertyOf } from '../../core/values/type-guards.js';
import type { Problem } from '../../endpoint/wire-format.js';

export interface BodyReader {
  read(): Promise<{ done?: boolean; value?: Uint8Array | undefined }>;
  cancel(): Promise<unknown>;
}

/** The part of a `Response` that is used, so that Node can answer without loading `fetch`. */
export interface Answer {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  /** React Native has none, and gives the whole body through `text`. */
  readonly body?: { getReader?(): BodyReader } | null;
  text?(): Promise<string>;
  arrayBuffer?(): Promise<ArrayBuffer>;
}

/** Turns the native form into values, or else returns JSON as it is. */
export type Revive = (json: unknown) => unknown;

/** The errors of calls whose method is known not to have started, and that may succeed later. */
export const notRunErrors = new WeakSet<object>();
/** The errors that a method let through, such as a sibling's, until a call gives them its stack. */
export const undeclaredErrors = new WeakSet<object>();

const isText = (value: unknown): boolean => typeof value === 'string';

/** Returns undefined for anything but a problem of mcbain's, with each field of its type. */
export function errorOf(
  problem: unknown,
  revive: Revive,
  responseStatus?: number,
): McBainError | undefined {
  const fields = (problem ?? {}) as Problem; // checked below
  const { name, code, title, detail = title, data, suggestion, rejects = {}, issues = [] } = fields;
  const status = responseStatus ?? fields.status;
  const isSound =
    [name, code, detail, suggestion ?? ''].every(isText) &&
    name &&
    code &&
    Number.isInteger(status) &&
    status > 399 &&
    status < 600 &&
    rejects &&
    typeof rejects === 'object' &&
    !Array.isArray(rejects) &&
    Array.isArray(issues) &&
    issues.every((issue) => Array.isArray(issue?.path) && isText(issue.message));
  if (!isSound) return undefined;
  let error: McBainError;
  if (name === 'BadRequest') error = new BadRequest(detail, fields);
  else if (name === 'NotFound') error = new NotFound(detail, fields);
  else if (name === 'MethodError')
    error = new MethodError(code, { status, message: detail, data: revive(data) });
  else error = new McBainError(detail, { status, code });
  if (propertyOf(fields, 'notRun') === true) notRunErrors.add(error);
  if (fields.undeclared) undeclaredErrors.add(error);
  return fields.undeclared ? error : unclaimed(error);
}

/** The bytes of a body, as they arrive if the runtime can stream, and otherwise in one piece. */
export async function* chunksOf(answer: Answer): AsyncGenerator<Uint8Array> {
  const reader = answer.body?.getReader?.();
  if (!reader) return yield new Uint8Array((await answer.arrayBuffer?.()) as ArrayBuffer); // or undefined, which is empty
  try {
    for (let step = await reader.read(); step.value; step = await reader.read()) yield step.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** The same for text. */
export async function* textsOf(answer: Answer): AsyncGenerator<string> {
  if (typeof TextDecoder !== 'function' || !answer.body?.getReader)
    return yield (await answer.text?.()) ?? '';
  const decoder = new TextDecoder('utf-8', { fatal: true });
  for await (const chunk of chunksOf(answer)) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

export function fileNameOf(disposition: string): string {
  const [, exact] = /filename\*=UTF-8''([^;]*)/.exec(disposition) ?? [];
  return exact ? decodeURIComponent(exact) : (/filename="(.*?)"/.exec(disposition)?.[1] ?? '');
}

/** A `File`, a `Blob` or a `Uint8Array`, as the method returned it. */
export async function wholeBytesOf(
  source: AsyncIterable<unknown>,
  { kind, type = '', name = '' }: { kind: string; type?: string; name?: string | undefined },
): Promise<Blob | Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of source) chunks.push(chunk as Uint8Array<ArrayBuffer>); // a download has nothing else
  if (kind === 'file') return new File(chunks, name, { type });
  const blob = new Blob(chunks, { type });
  return kind === 'blob' ? blob : new Uint8Array(await blob.arrayBuffer());
}

/** React Native's signals have no `reason`. */
export const abortReason = (signal: AbortSignal | undefined): unknown =>
  signal?.reason ?? Object.assign(new Error('Aborted'), { name: 'AbortError' });

/**
 * Whole lines only: what follows the last line break may be half of a number. `onWait` is told when
 * a wait for the network begins, and when it is over.
 */
export async function* linesOf(
  answer: Answer,
  onWait?: (isWaiting: boolean) => void,
): AsyncGenerator<string> {
  let line = '';
  onWait?.(true);
  for await (const text of textsOf(answer)) {
    onWait?.(false);
    const parts = text.split('\n');
    const rest = parts.pop();
    for (const part of parts) {
      yield line + part;
      line = '';
    }
    line += rest;
    onWait?.(true);
  }
  if (line.endsWith('}')) yield line; // half of an object does not parse
}
