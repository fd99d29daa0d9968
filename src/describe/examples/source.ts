/** An example as TypeScript. */

import { isBlob, isDate, isSetOrMap, isUint8Array } from '../../core/values/type-guards.js';
import type { ExampleManifest, JsonSchema, MethodManifest } from '../../manifest/manifest.types.js';
import { paramsSchema } from '../../manifest/params-schema.js';
import { decode } from '../../manifest/values/decode.js';
import { printableLine } from '../../text/printable.js';

function quote(text: string): string {
  const inside = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (match) => {
      if (match.length === 2) return match === '\\"' ? '"' : match;
      return match === "'" ? "\\'" : `\\u${match.charCodeAt(0).toString(16)}`;
    });
  return `'${printableLine(inside)}'`;
}

export function keyOf(key: string): string {
  if (key === '__proto__') return "['__proto__']";
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key);
}

/** A value as a literal on one line. */
export function literalOf(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (isUint8Array(value)) return `new Uint8Array([${value.join(', ')}])`;
  if (isBlob(value)) return 'name' in value ? "new File([/* … */], 'name')" : 'new Blob([/* … */])';
  if (isDate(value)) return `new Date('${value.toJSON()}')`;
  if (isSetOrMap(value)) return `new ${value.constructor.name}(${literalOf([...value])})`;
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  const entries = Object.entries(value).map(([key, item]) => `${keyOf(key)}: ${literalOf(item)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

const decodeJson = (value: unknown, root: JsonSchema = {}): unknown =>
  decode(value, root, { root });

/** With its dates and bigints, which the manifest holds as text. */
function paramsIn({ params }: ExampleManifest, method: MethodManifest): unknown {
  return decodeJson(params, paramsSchema(method));
}

function outcomeOf(
  { result, error }: ExampleManifest,
  { returns, stream }: MethodManifest,
): string {
  if (error) {
    const { code = 'an error', ...fields } = error;
    return ` // throws ${quote(code).slice(1, -1)}${Object.keys(fields).length > 0 ? ` ${literalOf(fields)}` : ''}`;
  }
  if (result === undefined) return '';
  const values = stream && Array.isArray(result) ? result : [result];
  return ` // ${values.map((value) => literalOf(decodeJson(value, returns))).join(', ') || 'no items'}`;
}

/** A call of the method. `params` is source text, or empty. */
export function callSource({ async, fullName }: MethodManifest, params: string): string {
  return `${async ? 'await ' : ''}api.call(${quote(fullName)}${params && `, ${params}`})`;
}

/** The head of a loop over the items of a call. `typed` annotates the item. */
export const loopSource = (call: string, typed = ''): string =>
  `for await (const item${typed} of ${call})`;

export function sourceOf(example: ExampleManifest, method: MethodManifest): string {
  const hasParams = Object.keys(example.params).length > 0;
  const call = callSource(method, hasParams ? literalOf(paramsIn(example, method)) : '');
  return `${method.stream ? `${loopSource(call)} console.log(item)` : call};${outcomeOf(example, method)}`;
}
