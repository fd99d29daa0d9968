/** What the ready-made specs are built from. */
import * as v from 'valibot';
import { asNode, KEYWORDS, type Node } from '../core/specs/node.js';
import type { JsonSchema } from '../manifest/manifest.types.js';

/** A check that `rejects` lists under a name of its own, such as `is_file(1)`. */
export function rule<TValue>(
  name: string,
  test: (value: TValue) => boolean,
  message: string,
): v.GenericValidation<TValue> {
  return { ...v.check(test, message), type: name };
}

/** Adds keywords to a spec's JSON Schema in the manifest. */
export function keywords<TValue>(added: JsonSchema): v.GenericMetadata<TValue> {
  return v.metadata({ [KEYWORDS]: added });
}

/** Picks one of some schemas by the look of the value, so that its rejects are that schema's alone. */
export function oneShapeOf(shapes: readonly Node[], pick: (value: unknown) => Node): Node {
  return Object.assign(asNode(v.lazy((value) => pick(value) as never)), { options: shapes });
}
