/** Lists that commas divide, in a path, a header or a cookie. */

import type { JsonSchema, MethodManifest } from '../../../manifest/manifest.types.js';
import { paramsOf } from '../../../manifest/params-schema.js';
import {
  elementShapes,
  preprocesses,
  presentShapes,
  typeOf,
} from '../../../manifest/schema-reading.js';

/** What a parameter is a list of, if commas divide it. */
export type ListKind = 'texts' | 'values' | undefined;

const isText = (shape: JsonSchema): boolean => ['string', 'any'].includes(typeOf(shape));

export function listKindOf(method: MethodManifest, name: string): ListKind {
  const root = paramsOf(method).find((param) => param.name === name)?.schema ?? {};
  const shapes = presentShapes(root, root);
  if (shapes.some((shape) => isText(shape) || preprocesses(shape))) return undefined;
  if (!shapes.some(({ type }) => type === 'array')) return undefined;
  const elements = elementShapes({ schema: root, root });
  const isFlat = !elements.some(({ type }) => type === 'object' || type === 'array');
  if (!isFlat) return undefined;
  return elements.some((shape) => typeOf(shape) === 'string') ? 'texts' : 'values';
}

/** A list is split before it is decoded, so that `%2C` is a comma inside a text. Other values may be JSON. */
export function splitList(written: string, list: ListKind): string[] {
  if (!list || (list === 'values' && /^(\[|\{|%[57]b)/i.test(written))) return [written];
  return written.split(',');
}
