/** A result or a problem, as the result of a tool. */
import type { CallToolResult, TextContent } from '@modelcontextprotocol/server';
import { isHash } from '../../core/values/type-guards.js';
import type { Problem } from '../../endpoint/wire-format.js';
import { stringify } from '../../manifest/values/encode.js';
import { cutText, shorten } from './shorten.js';

/** The structured content that a tool has promised. */
export interface Structure {
  readonly isWrapped: boolean;
  fits(content: unknown): boolean;
}

export function textContent(...texts: readonly (string | undefined)[]): TextContent[] {
  return texts.flatMap((text) => (text === undefined ? [] : { type: 'text', text }));
}

export function cutNote(length: number, limit: number): string {
  return `The result was cut: it has ${length} characters, and the limit is ${limit}. Ask for less to see the rest.`;
}

export function textResult(text: string, limit: number): CallToolResult {
  const note = text.length > limit ? cutNote(text.length, limit) : undefined;
  return { content: textContent(note ? cutText(text, limit) : text, note) };
}

const asText = (value: unknown): string =>
  typeof value === 'string' && value !== '' ? value : JSON.stringify(value);

/** Clients refuse a success whose content does not fit the schema, and would show the model nothing. */
const UNFIT =
  'The call succeeded, so do not repeat it for its effect. But its result, as shown here, does not fit the output schema.';

function structure(content: unknown, note: string | undefined, { fits }: Structure): unknown {
  // Some hosts show a model nothing but the structured content.
  const noted = note && isHash(content) && { truncated: note, ...content };
  return [noted, content].find((candidate) => candidate && fits(candidate));
}

/** `json` is undefined for no result. `earlierNote` tells of a stream that was cut. */
export function jsonResult(
  json: string | undefined,
  promised: Structure | undefined,
  limit: number,
  earlierNote?: string,
): CallToolResult {
  const whole: unknown = JSON.parse(json ?? 'null');
  const length = typeof whole === 'string' ? whole.length : (json?.length ?? 0);
  const isCut = length > limit;
  const value = isCut ? shorten(whole, limit) : whole;
  const note =
    [earlierNote, isCut && cutNote(length, limit)].filter(Boolean).join(' ') || undefined;
  const text = json === undefined ? 'Done. There is no result.' : asText(value);
  const isTooLong = isCut && text.length > limit;
  const content = textContent(isTooLong ? cutText(text, limit) : text, note);
  if (!promised) return { content };
  const structuredContent =
    !isTooLong && structure(promised.isWrapped ? { result: value } : value, note, promised);
  return structuredContent
    ? { content, structuredContent }
    : { content: [...textContent(UNFIT), ...content], isError: true };
}

function problemLines(problem: Problem): string[] {
  const { code, title, detail, issues = [], truncated, suggestion, data } = problem;
  if (issues.length > 0)
    return [
      `${code}: the arguments are not valid. Correct these, and call again:`,
      ...issues.map(({ path, message }) => `- ${path.join('.') || 'the arguments'}: ${message}`),
      ...(truncated ? ['There are more issues than these.'] : []),
    ];
  const fault = 'The server failed, and has logged why. The arguments are not to blame.';
  return [
    `${code}: ${code === 'InternalError' ? fault : (detail ?? title)}`,
    ...(suggestion ? [`Did you mean ${suggestion}?`] : []),
    ...(data === undefined ? [] : [`Data: ${stringify(data)}`]),
  ];
}

/** It has no structured content, which clients would check against the schema of a success. */
export function problemResult(problem: Problem, limit: number): CallToolResult {
  const text = problemLines(problem).join('\n');
  const shown = text.length > limit ? `${cutText(text, limit)}… (cut)` : text;
  return { content: textContent(shown), isError: true };
}
