/** Decodes the parameters of a call by their declared types, from each form in which they arrive. */

import { isObject } from '../core/specs/type-guards.js';
import { setNestingLimit } from '../core/validate/run-config.js';
import type { JsonSchema } from '../manifest/manifest.types.js';
import { elementShapes, ownValue, presentShapes, typeOf } from '../manifest/schema-reading.js';
import { decode, Text } from '../manifest/values/decode.js';
import type { Input, Policy } from './endpoint.types.js';
import { parseJsonBody, parseJsonField } from './parse-json.js';
import type { Target } from './targets.js';

/** A name is repeated for an array. An array whose elements are not strings may also be JSON. */
function valueOfField(name: string, texts: readonly string[], root: JsonSchema): unknown {
  const [first = '', second] = texts;
  const schema = ownValue(root.properties, name) ?? {};
  const isList = presentShapes(schema, root).every(({ type }) => type === 'array');
  const takesText = elementShapes({ schema, root }).some((shape) => typeOf(shape) === 'string');
  const isWhole = second === undefined && (!isList || (!takesText && first.startsWith('[')));
  return isWhole ? new Text(first) : texts.map((text) => new Text(text));
}

function decodeByFormat(input: Input, target: Target, { maxNesting }: Policy): unknown {
  const root = target.schema;
  switch (input.format) {
    case 'bytes':
    case 'json': {
      const json = input.format === 'json' ? input.params : parseJsonBody(input.bytes, maxNesting);
      return target.needsDecoding ? decode(json, root, { root }) : json;
    }
    case 'fields': {
      const given = Array.from(input.fields, ([name, texts]) => [
        name,
        valueOfField(name, texts, root),
      ]);
      const parse = (text: string): unknown => parseJsonField(text, maxNesting);
      return decode(Object.fromEntries(given), root, { root, parse });
    }
    case 'text':
      return decode(input.params, root, { ...input, root });
    case 'values':
      return input.params;
  }
}

export function decodeInput(input: Input, target: Target, policy: Policy): unknown {
  const params = decodeByFormat(input, target, policy);
  // Only validation knows which strings are parsed as JSON, so it applies the limit to those.
  if (policy.maxNesting !== undefined && isObject(params))
    setNestingLimit(params, policy.maxNesting);
  return params;
}
