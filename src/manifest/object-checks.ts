/** Describes the checks that an object given to `.params()` makes across its keys. */

import * as v from 'valibot';
import { ARKTYPE, type ArkNode, isArkNode } from '../core/specs/libraries/arktype.js';
import { ZOD3, type Zod3Schema } from '../core/specs/libraries/zod3.js';
import { ZOD4, type Zod4Schema } from '../core/specs/libraries/zod4.js';
import { asNode, flatPipe, isNode, type Node } from '../core/specs/node.js';
import type { Schema } from '../core/specs/spec.types.js';
import { propertyOf } from '../core/values/type-guards.js';
import { extraRule } from './json-schema/action-keywords.js';
import { fixedMessage } from './json-schema/libraries/zod-words.js';
import type { ExtraRule } from './manifest.types.js';

/** Another library's check, as valibot would hold it. It is only described, and never run. */
function customCheck(code: unknown, message?: string): Node {
  return { ...asNode(v.check(() => true, message)), requirement: code };
}

function zod4Checks(schema: Zod4Schema | undefined): Node[] {
  if (!schema) return [];
  const { def } = schema._zod;
  const own = (def.checks ?? [])
    .map((check) => check._zod.def)
    .filter(({ check }) => !/^(overwrite|describe|meta)$/.test(check ?? ''))
    .map(({ fn, error }) => customCheck(fn, fixedMessage(error)));
  return [...[def.innerType, def.in, def.out].flatMap(zod4Checks), ...own];
}

function zod3Checks(schema: Zod3Schema | undefined): Node[] {
  if (!schema) return [];
  const { innerType, schema: refined, in: input, out, effect } = schema._def;
  // Zod 3 keeps the author's function and message in a closure.
  const own = effect?.refinement ? [customCheck(undefined)] : [];
  return [...[innerType, refined, input, out].flatMap(zod3Checks), ...own];
}

function arkChecks({ inner }: ArkNode): Node[] {
  const steps = [inner.in, ...(inner.morphs ?? [])].filter(isArkNode);
  const own = [inner.predicate ?? []]
    .flat()
    .map((node) => customCheck(propertyOf(node, 'predicate')));
  return [...steps.flatMap(arkChecks), ...own];
}

function checksOf(spec: Schema): Node[] {
  if (isNode(spec)) return flatPipe(spec).filter(({ kind }) => kind === 'validation');
  const ark = ARKTYPE.rootOf(spec);
  if (ark) return arkChecks(ark);
  return [...zod4Checks(ZOD4.rootOf(spec)), ...zod3Checks(ZOD3.rootOf(spec))];
}

export function objectChecks(spec: Schema): ExtraRule[] {
  return checksOf(spec).map((check) => extraRule(check, 'object'));
}
