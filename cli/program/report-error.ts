/** How a program reports a failure. */

import { isForCaller } from '../../src/core/errors/blame.js';
import type { Issue } from '../../src/core/errors/rejects.types.js';
import { toJson } from '../../src/manifest/values/encode.js';
import { printable, printableLine } from '../../src/text/printable.js';
import { exitCodeOf, messageOf } from '../terminal/failure.js';
import { type Io, write } from '../terminal/io.js';
import { dataText } from './output/data.js';
import type { Style } from './output/style.js';
import type { RejectLine } from './reject-lines.js';

export interface Reporting {
  style: Style;
  showsStack: boolean;
  /** Items may have been printed, so the error must be one more line or document. */
  isStream: boolean;
  redact: (text: string) => string;
  rejectLine: RejectLine;
}

export const plainRejectLine: RejectLine = ({ path, message }) =>
  path.length > 0 ? `${path.join('.')}: ${message}` : message;

function redacted(value: unknown, redact: Reporting['redact']): unknown {
  return value === undefined
    ? undefined
    : JSON.parse(JSON.stringify(value), (_, item) =>
        typeof item === 'string' ? redact(item) : item,
      );
}

function stackOf(error: unknown, depth = 0): string[] {
  if (!(error instanceof Error) || depth > 8) return [];
  return [`${depth > 0 ? 'Caused by ' : ''}${error.stack}`, ...stackOf(error.cause, depth + 1)];
}

/** Returns the exit code. */
export async function reportError(
  error: unknown,
  { style, showsStack, isStream, redact, rejectLine }: Reporting,
  io: Io,
): Promise<number> {
  const isOwn = isForCaller(error);
  const status = isOwn ? error.status : 500;
  const message = redact(messageOf(error));
  const { code, rejects, truncated, suggestion, data: given } = isOwn ? Object(error) : Object();
  const issues: readonly Issue[] =
    Object(error).issues?.length && isOwn ? Object(error).issues : [];
  const data = redacted(toJson(given), redact);
  const stack = showsStack ? stackOf(error).map(redact) : [];
  const { format, naked } = style;
  const ignore = (): void => {};

  if (!naked && (format === 'json' || format === 'yaml')) {
    const found = issues.length > 0 ? { rejects, issues: redacted(issues, redact), truncated } : {};
    const meta = isOwn ? [toJson({ code, ...found, suggestion, data })] : [];
    await write(
      io.stdout,
      (isStream && format === 'yaml' ? '---\n' : '') +
        dataText([status, message, null, ...meta], format, Boolean(io.stdout.isTTY) && !isStream),
    ).catch(ignore);
    if (stack.length > 0) await write(io.stderr, printable(`${stack.join('\n')}\n`)).catch(ignore);
    return exitCodeOf(status);
  }
  const details = [
    ...issues.map((issue) => redact(rejectLine(issue))),
    ...(truncated ? ['and more'] : []),
    ...(data === undefined ? [] : [JSON.stringify(data)]),
  ];
  const lines = [
    `ERROR ${status}: ${message}`,
    ...details.map((line) => `  ${printableLine(line)}`),
    ...stack,
  ];
  await write(io.stderr, printable(`${lines.join('\n')}\n`)).catch(ignore);
  return exitCodeOf(status);
}
