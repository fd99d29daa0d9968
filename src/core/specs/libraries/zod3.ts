/** The structure of a Zod 3 schema. */
import { propertyOf } from '../../values/type-guards.js';
import type { Library } from './library.types.js';

export interface Zod3Schema {
  readonly _def: Zod3Definition;
  /** An object's keys. */
  readonly shape?: Readonly<Record<string, Zod3Schema>>;
}

export interface Zod3Check extends Readonly<Record<string, unknown>> {
  readonly kind: string;
}

export interface Zod3Definition extends Readonly<Record<string, unknown>> {
  readonly typeName: string;
  readonly description?: string;
  readonly checks?: readonly Zod3Check[];
  readonly effect?: Readonly<Record<string, unknown>>;
  readonly getter?: () => Zod3Schema;
  readonly options?: readonly Zod3Schema[];
  readonly items?: readonly Zod3Schema[];
  readonly innerType?: Zod3Schema;
  readonly schema?: Zod3Schema;
  /** An array's element, or what a brand wraps. */
  readonly type?: Zod3Schema;
  readonly catchall?: Zod3Schema;
  readonly rest?: Zod3Schema;
  readonly keyType?: Zod3Schema;
  readonly valueType?: Zod3Schema;
  readonly left?: Zod3Schema;
  readonly right?: Zod3Schema;
  readonly in?: Zod3Schema;
  readonly out?: Zod3Schema;
}

const targets = new WeakMap<Zod3Definition, Zod3Schema>();

/** The target of `z.lazy`. It is kept, since the getter may build a new schema on each call. */
export function lazyTargetOf(def: Zod3Definition): Zod3Schema | undefined {
  if (def.getter && !targets.has(def)) targets.set(def, def.getter());
  return targets.get(def);
}

export const isRewrite = ({ kind }: Zod3Check): boolean => /^(trim|to\w+Case)$/.test(kind);

/** The keys of an object schema, also behind a refinement, a pipe or `readonly`. */
export function zod3KeysOf({ _def: def, shape }: Zod3Schema): Zod3Schema['shape'] {
  const inner = def.typeName === 'ZodReadonly' ? def.innerType : (def.in ?? def.schema);
  return shape ?? (inner && ZOD3.rootOf(inner) && zod3KeysOf(inner));
}

export const ZOD3: Library<Zod3Schema> = {
  rootOf: (spec) =>
    propertyOf(propertyOf(spec, '_def'), 'typeName') ? (spec as Zod3Schema) : undefined,
  childrenOf: ({ _def: def, shape = {} }) => [
    ...[lazyTargetOf(def), def.innerType, def.schema, def.type, def.catchall, def.rest],
    ...[def.keyType, def.valueType, def.left, def.right, def.in, def.out],
    ...(def.options ?? def.items ?? Object.values(shape)),
  ],
  changeOf({ _def: def }) {
    if (def.effect?.transform || def.defaultValue || def.catchValue) return 'converts';
    const tidies = def.coerce || def.checks?.some(isRewrite);
    return tidies ? 'tidies' : undefined;
  },
  hasFunction: ({ _def: { effect } }) => effect !== undefined,
  metadataOf: ({ _def: { description } }) => ({ description }),
};
