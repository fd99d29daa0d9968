import type { MakeReady } from '../core/values/json-ready.js';
import type { JsonSchema, MethodManifest } from '../manifest/manifest.types.js';
import { holdsSecret } from '../manifest/options.js';
import { paramsSchema } from '../manifest/params-schema.js';
import { anywhere } from '../manifest/schema-reading.js';
import { bytesKindOf } from '../manifest/values/bytes.js';
import { warnOfUnreadable } from '../manifest/warn-unreadable.js';
import type { Backend } from './endpoint.types.js';
import { namesInPaths } from './input/dot-segments.js';

/** What the endpoint works out once for each method that is called. */
export interface Target {
  readonly method: MethodManifest;
  /** All its parameters as one schema. */
  readonly schema: JsonSchema;
  /** Some parameter has a type that JSON lacks. */
  readonly needsDecoding: boolean;
  readonly hasSecrets: boolean;
  /** The parameters that any of its routes has in its path. */
  readonly pathNames: readonly string[];
  /** Its result is declared as bytes, so that a stream of it is a byte stream. */
  readonly returnsBytes: boolean;
  /** Prepares a result, or an item, for `JSON.stringify`. */
  readonly makeReady: MakeReady | undefined;
  /** Made for the first call that has fields. */
  readers?: ReadonlyMap<string, (text: string) => unknown>;
}

/** The function that it returns throws for a name that is no method's. */
export function targetFinder(
  backend: Backend,
  missing: (name: string) => Error,
): (fullName: string) => Target {
  const targets = new Map<string, Target>();
  return (fullName) => {
    let target = targets.get(fullName);
    if (!target) {
      const method = backend.method(fullName);
      if (!method) throw missing(fullName);
      warnOfUnreadable(method);
      const schema = paramsSchema(method);
      const needsDecoding = anywhere(schema, (part) => part['x-type'] ?? bytesKindOf(part));
      const returnsBytes = bytesKindOf(method.returns ?? {}) !== undefined;
      target = {
        method,
        schema,
        needsDecoding,
        returnsBytes,
        makeReady: backend.makeReadyFor?.(fullName),
        hasSecrets: holdsSecret(schema),
        pathNames: namesInPaths(method),
      };
      targets.set(fullName, target);
    }
    return target;
  };
}
