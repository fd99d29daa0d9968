/** JSON from a caller, within the limit on nesting. */

import { BadRequest } from '../../core/errors/errors.js';
import { messageOf } from '../../core/errors/thrown.js';
import { isNestedBeyond } from '../../core/values/nesting.js';
import { jsonProblem } from '../../text/json-syntax.js';

export const DEFAULT_NESTING = 64;

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

/** Counting brackets is much cheaper than walking a value, and clears most bodies. */
function mayNestBeyond(text: string, limit: number): boolean {
  let count = 0;
  for (const bracket of '{[') {
    for (
      let at = text.indexOf(bracket);
      at >= 0 && count <= limit;
      at = text.indexOf(bracket, at + 1)
    )
      count++;
  }
  return count > limit;
}

export const tooDeep = (limit: number): BadRequest =>
  new BadRequest(`The parameters nest more than ${limit} levels deep`);

/** For parameters that a transport has already parsed. */
export function refuseDeepNesting(value: unknown, limit: number): void {
  if (isNestedBeyond(value, limit)) throw tooDeep(limit);
}

function checkNesting(text: string, value: unknown, limit = DEFAULT_NESTING): void {
  if (text.length > limit && mayNestBeyond(text, limit)) refuseDeepNesting(value, limit);
}

/** The value of a message's body. An empty one stands for `{}`. */
export function parseJsonBody(bytes: Uint8Array, maxNesting: number | undefined): unknown {
  if (bytes.length === 0) return {};
  let text: string | undefined;
  let value: unknown;
  try {
    text = UTF_8.decode(bytes);
    value = JSON.parse(text);
  } catch (cause) {
    // The parser's own message quotes the body, which may hold a secret.
    const place = / at position \d+/.exec(messageOf(cause))?.[0] ?? '';
    throw new BadRequest(
      text === undefined ? 'The body is not valid UTF-8' : `The body is not valid JSON${place}`,
    );
  }
  checkNesting(text, value, maxNesting);
  return value;
}

/** The value of one field. Returns a `SyntaxProblem` if it is not JSON. */
export function parseJsonField(text: string, maxNesting: number | undefined): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return jsonProblem(text);
  }
  checkNesting(text, value, maxNesting);
  return value;
}
