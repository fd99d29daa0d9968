/** Turns a server's answer into a result, a stream or an error. */
import { BadRequest, McBainError, MethodError, NotFound } from '../../core/errors/errors.js';
import { CONTROL_START, type Control, type Problem } from '../../endpoint/wire-format.js';

export interface BodyReader {
  read(): Promise<{ done?: boolean; value?: Uint8Array | undefined }>;
  cancel(): Promise<unknown>;
}

/** The part of a `Response` that is used, so that Node can answer without loading `fetch`. */
export interface Answer {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly body: { getReader(): BodyReader } | null;
}

export function errorOf({
  name,
  code,
  status,
  title,
  detail = title,
  data,
  ...rest
}: Problem): McBainError {
  if (name === 'BadRequest') return new BadRequest(detail, rest);
  if (name === 'NotFound') return new NotFound(detail, rest);
  if (name === 'MethodError') return new MethodError(code, { status, message: detail, data });
  return new McBainError(detail, { status, code });
}

/** The lines of a body, with their ends. `lost` makes the error for a connection that breaks. */
export async function* linesOf(
  { body }: Answer,
  lost: (cause: unknown) => unknown,
): AsyncGenerator<string> {
  const reader = body?.getReader();
  const decoder = new TextDecoder();
  let line = '';
  try {
    for (let step = await reader?.read(); step?.value; step = await reader?.read()) {
      const parts = decoder.decode(step.value, { stream: true }).split('\n');
      const rest = parts.pop();
      for (const part of parts) {
        yield `${line}${part}\n`;
        line = '';
      }
      line += rest;
    }
  } catch (cause) {
    throw lost(cause);
  } finally {
    reader?.cancel().catch(() => {});
  }
  if (line) yield line;
}

export async function* itemsOf(
  lines: AsyncIterable<string>,
  parse: (text: string) => unknown,
  onEnd: (control: Control | undefined) => void,
): AsyncGenerator<unknown, void, undefined> {
  for await (const line of lines) {
    const value = parse(line);
    const control: Control = line.startsWith(CONTROL_START) ? (value as Control) : { $item: value }; // JSON that starts so is an object
    if (!('$item' in control)) return onEnd(control);
    yield control.$item;
  }
  onEnd(undefined);
}
