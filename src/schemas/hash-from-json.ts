import * as v from 'valibot';
import { checkSyncSpec } from '../core/declare/check-spec.js';
import { asNode, pipeOf } from '../core/specs/node.js';
import { typeRule } from '../core/specs/rule-nodes.js';
import type { Infer, Spec } from '../core/specs/spec.types.js';
import { toNode } from '../core/specs/to-node.js';
import { guardParseJson } from '../core/validate/guard-json.js';
import { oneShapeOf } from './parts.js';

/** A hash, or JSON text of one. `spec` says what the hash must hold. */
export function hashFromJson<const TSpec extends Spec = 'hash'>(
  spec?: TSpec,
): v.GenericSchema<
  string | NonNullable<Infer<TSpec, 'input'>>,
  NonNullable<Infer<TSpec, 'output'>>
> {
  if (spec !== undefined) checkSyncSpec('hashFromJson()', spec);
  const hash = pipeOf([typeRule('hash'), ...(spec ? [toNode(spec, { unknown: 'reject' })] : [])]);
  const parse = guardParseJson(asNode(v.parseJson(undefined, 'must be valid JSON')));
  const text = pipeOf([asNode(v.string()), parse, hash]);
  // The nodes are put together at run time, so their type is stated rather than inferred.
  return oneShapeOf([hash, text], (value) => (typeof value === 'string' ? text : hash)) as never;
}
