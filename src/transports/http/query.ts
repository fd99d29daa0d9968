/** The parameters in a query. */

import { BadRequest } from '../../core/errors/errors.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { elementShapes, ownValue, presentShapes, typeOf } from '../../manifest/schema-reading.js';
import { decode, Text } from '../../manifest/values/decode.js';
import { checkNesting } from './body.js';
import type { Limits } from './options.js';

/** `URLSearchParams` would quietly replace what is not UTF-8. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new BadRequest('The query is not percent-encoded UTF-8');
  }
}

export function splitQuery(query: string): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const pair of query.split('&').filter(Boolean)) {
    const [written = ''] = pair.split('=', 1);
    const key = unescaped(written);
    const list = values.get(key) ?? [];
    list.push(unescaped(pair.slice(written.length + 1)));
    values.set(key, list);
  }
  return values;
}

/** A key is repeated for an array. One whose elements are not strings may also be JSON. */
export function parseQuery(query: string, root: JsonSchema, limits: Limits): unknown {
  function parse(text: string): unknown {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      return undefined; // the parameter is then rejected for its type
    }
    checkNesting(text, value, limits);
    return value;
  }

  function valueOfKey(key: string, texts: readonly string[]): unknown {
    const [first = '', second] = texts;
    const schema = ownValue(root.properties, key) ?? {};
    const isList = presentShapes(schema, root).every(({ type }) => type === 'array');
    const takesText = elementShapes({ schema, root }).some((shape) => typeOf(shape) === 'string');
    const isWhole = second === undefined && (!isList || (!takesText && first.startsWith('[')));
    return isWhole ? new Text(first) : texts.map((text) => new Text(text));
  }

  const given = Array.from(splitQuery(query), ([key, texts]) => [key, valueOfKey(key, texts)]);
  return decode(Object.fromEntries(given), root, { root, parse });
}
