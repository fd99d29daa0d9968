/** The JSON in a request's body. */
import { BadRequest } from '../../core/errors/errors.js';
import { isNestedBeyond } from '../../core/specs/nesting.js';
import { refusal, tooLarge } from '../../endpoint/problems.js';
import { JSON_TYPE } from '../../endpoint/wire-format.js';
import type { Exchange } from './exchange.types.js';
import type { Limits } from './options.js';

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

const notJson = (): Error => refusal('UnsupportedMediaType', `Send the parameters as ${JSON_TYPE}`);

function checkType(type: string): void {
  if (!/^application\/json\s*(;|$)/i.test(type)) throw notJson();
  if (/;\s*charset=(?!"?utf-?8"?\s*(;|$))/i.test(type))
    throw refusal('UnsupportedMediaType', 'Send the parameters in UTF-8');
}

/** Refuses what the headers alone show to be wrong. */
export function checkBodyHeaders(exchange: Exchange, limits: Limits): void {
  const type = exchange.header('content-type');
  // Any page can make a browser send a POST without a type, with no preflight.
  if (type === undefined && exchange.header('origin') !== undefined) throw notJson();
  if (type !== undefined && type !== JSON_TYPE) checkType(type);
  const encoding = exchange.header('content-encoding');
  if (encoding && encoding.toLowerCase() !== 'identity')
    throw refusal('UnsupportedMediaType', 'Send the body without a Content-Encoding');
  if (Number(exchange.header('content-length')) > limits.body) throw tooLarge(limits);
}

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

export function checkNesting(text: string, value: unknown, { nesting }: Limits): void {
  if (text.length > nesting && mayNestBeyond(text, nesting) && isNestedBeyond(value, nesting)) {
    throw new BadRequest(`The parameters nest more than ${nesting} levels deep`);
  }
}

export function parseBody(bytes: Uint8Array, exchange: Exchange, limits: Limits): unknown {
  if (bytes.length === 0) return {};
  if (exchange.header('content-type') === undefined) throw notJson();
  let text: string | undefined;
  let value: unknown;
  try {
    text = UTF_8.decode(bytes);
    value = JSON.parse(text);
  } catch (cause) {
    // The parser's own message quotes the body, which may hold a secret.
    const place = / at position \d+/.exec(Object(cause).message)?.[0] ?? '';
    throw new BadRequest(
      text === undefined ? 'The body is not valid UTF-8' : `The body is not valid JSON${place}`,
    );
  }
  checkNesting(text, value, limits);
  return value;
}
