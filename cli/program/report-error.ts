/** How a program reports a failure. */

import { didYouMean } from '../../src/core/errors/near-miss.js';
import { translateProblem } from '../../src/endpoint/errors/language.js';
import type { Failure } from '../../src/endpoint/errors/problems.js';
import { toJson } from '../../src/manifest/values/encode.js';
import { inLanguage, say } from '../../src/text/language/say.js';
import type { Translator } from '../../src/text/language/translator.js';
import { printable, printableLine } from '../../src/text/printable.js';
import { exitCodeOf, writeError } from '../terminal/failure.js';
import { type Io, write } from '../terminal/io.js';
import { dataText } from './output/data.js';
import type { Style } from './output/style.js';
import type { RejectLine } from './reject-lines.js';

export interface Reporting {
  style: Style;
  showsStack: boolean;
  /** Items may have been printed, so the error must be one more line or document. */
  isStream: boolean;
  rejectLine: RejectLine;
  translator: Translator | undefined;
}

export const plainRejectLine: RejectLine = ({ path, message }) =>
  path.length > 0 ? say('{0}: {1}', path.join('.'), message) : message;

/** Returns the exit code. */
export async function reportError(
  { problem, isFault, stacks }: Failure,
  { style, showsStack, isStream, rejectLine, translator }: Reporting,
  io: Io,
): Promise<number> {
  const {
    status,
    code,
    detail = '',
    rejects,
    issues = [],
    truncated,
    suggestion,
    data,
  } = translateProblem(problem, translator);
  const question = didYouMean(suggestion).trim();
  const message =
    suggestion === undefined
      ? detail
      : `${detail.replace(/\.?$/, '.')} ${translator?.message(question) ?? question}`;
  const stack = showsStack ? stacks : [];
  const { format, naked } = style;
  const ignore = (): void => {};

  if (!naked && (format === 'json' || format === 'yaml')) {
    const found = issues.length > 0 ? { rejects, issues, truncated } : {};
    const meta = isFault ? [] : [toJson({ code, ...found, suggestion, data })];
    await write(
      io.stdout,
      (isStream && format === 'yaml' ? '---\n' : '') +
        dataText([status, message, null, ...meta], format, Boolean(io.stdout.isTTY) && !isStream),
    ).catch(ignore);
    if (stack.length > 0) await write(io.stderr, printable(`${stack.join('\n')}\n`)).catch(ignore);
    return exitCodeOf(status);
  }
  const details = inLanguage(translator, () => [
    ...issues.map(rejectLine),
    ...(truncated ? [say('and more')] : []),
    ...(data === undefined ? [] : [JSON.stringify(data)]),
  ]);
  const lines = [
    `ERROR ${status}: ${message}`,
    ...details.map((line) => `  ${printableLine(line)}`),
    ...stack,
  ];
  await writeError(`${lines.join('\n')}\n`, io);
  return exitCodeOf(status);
}
