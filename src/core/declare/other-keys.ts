/** Finds what an object schema says of the keys that it does not name. */
import * as v from 'valibot';
import { ARKTYPE, type ArkNode } from '../specs/libraries/arktype.js';
import { ZOD3, type Zod3Schema } from '../specs/libraries/zod3.js';
import { ZOD4, type Zod4Schema } from '../specs/libraries/zod4.js';
import { isNode } from '../specs/node.js';
import type { Schema } from '../specs/spec.types.js';

function zod4Rest({ _zod: { def } }: Zod4Schema): unknown {
  if (def.shape) return def.catchall?._zod.def.type === 'never' ? undefined : def.catchall;
  const inner = def.innerType ?? def.in;
  return inner && zod4Rest(inner);
}

function zod3Rest({ _def: def }: Zod3Schema): unknown {
  if (def.catchall && def.catchall._def.typeName !== 'ZodNever') return def.catchall;
  if (def.unknownKeys === 'passthrough') return v.unknown();
  const inner = def.innerType ?? def.in ?? def.schema;
  return inner && zod3Rest(inner);
}

/** Every ArkType object lets other keys through by default, so only an index signature asks for them. */
function arkRest({ inner }: ArkNode): unknown {
  if (inner.in) return arkRest(inner.in);
  const [index, other] = inner.structure?.inner.index ?? [];
  return other ? v.unknown() : index?.inner.value;
}

function restOf(spec: Schema): unknown {
  if (isNode(spec)) return spec.type === 'loose_object' ? v.unknown() : spec.rest;
  const [zod4, zod3, ark] = [ZOD4.rootOf(spec), ZOD3.rootOf(spec), ARKTYPE.rootOf(spec)];
  return zod4 ? zod4Rest(zod4) : zod3 ? zod3Rest(zod3) : ark && arkRest(ark);
}

/** The spec of a loose object's other keys. Undefined for an object that is not loose. */
export function otherKeysOf(spec: Schema): Schema | undefined {
  const rest = restOf(spec);
  return isNode(rest) && rest.type === 'never' ? undefined : (rest as Schema | undefined); // a part of a schema is one
}
