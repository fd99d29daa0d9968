/** The structure of a Zod 4 or Zod Mini schema. */
import { isObject, propertyOf } from '../../values/type-guards.js';
import type { Library } from './library.types.js';

export interface Zod4Schema {
  readonly _zod: {
    readonly def: Zod4Definition;
    readonly version?: { readonly major: number; readonly minor: number; readonly patch: number };
    /** Set if an object may omit the key, in its input or its output. */
    readonly optin?: string;
    readonly optout?: string;
    /** The target of `z.lazy`. */
    readonly innerType?: Zod4Schema;
    readonly values?: ReadonlySet<unknown>;
    readonly pattern?: RegExp;
    /** `Class` is that of `z.instanceof`. */
    readonly bag?: { readonly Class?: unknown };
  };
  meta?(): unknown;
}

/** The definition of a schema, or of a check. */
export interface Zod4Definition extends Readonly<Record<string, unknown>> {
  readonly type?: string;
  readonly check?: string;
  readonly format?: string;
  readonly checks?: readonly Zod4Schema[];
  readonly shape?: Readonly<Record<string, Zod4Schema>>;
  readonly options?: readonly Zod4Schema[];
  readonly items?: readonly Zod4Schema[];
  readonly innerType?: Zod4Schema;
  readonly element?: Zod4Schema;
  readonly catchall?: Zod4Schema;
  readonly rest?: Zod4Schema;
  readonly keyType?: Zod4Schema;
  readonly valueType?: Zod4Schema;
  readonly left?: Zod4Schema;
  readonly right?: Zod4Schema;
  readonly in?: Zod4Schema;
  readonly out?: Zod4Schema;
}

/** The keys of an object schema, also behind a pipe or `readonly`. */
export function zod4KeysOf({ _zod: { def } }: Zod4Schema): Zod4Definition['shape'] {
  const inner = def.type === 'readonly' ? def.innerType : def.in;
  return def.shape ?? (inner && ZOD4.rootOf(inner) && zod4KeysOf(inner));
}

export const ZOD4: Library<Zod4Schema> = {
  rootOf: (spec) =>
    propertyOf(propertyOf(spec, '_zod'), 'def') ? (spec as Zod4Schema) : undefined,
  childrenOf: ({ _zod: { def, innerType } }) => [
    ...[innerType, def.innerType, def.element, def.catchall, def.rest, def.keyType, def.valueType],
    ...[def.left, def.right, def.in, def.out],
    ...(def.options ?? def.items ?? Object.values(def.shape ?? {})),
  ],
  changeOf({ _zod: { def } }) {
    if (
      def.transform ||
      def.out?._zod.def.transform ||
      /^(success|default|prefault|catch)$/.test(def.type ?? '')
    )
      return 'converts';
    const checks = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
    const rewrites = checks.filter(({ check }) => check === 'overwrite');
    if (rewrites.some(({ tx }) => !/\.(trim|to\w+Case)\(\)$/.test(String(tx)))) return 'converts';
    const tidies =
      rewrites.length > 0 || checks.some(({ coerce, normalize }) => coerce || normalize);
    return tidies ? 'tidies' : undefined;
  },
  hasFunction: ({ _zod: { def } }) =>
    [def, ...(def.checks ?? []).map((check) => check._zod.def)].some(
      ({ transform, check }) => transform || check === 'custom',
    ),
  metadataOf(schema) {
    // A Zod Mini schema has no `meta` method. From 4.1.13, every copy of Zod shares this registry.
    const registry = propertyOf(globalThis, '__zod_globalRegistry');
    const metadata = schema.meta?.() ?? (registry as WeakMap<object, unknown>)?.get(schema);
    return isObject(metadata) ? metadata : undefined;
  },
  hidesMetadata(schema) {
    const { major, minor = 0, patch = 0 } = schema._zod?.version ?? {};
    const sharesRegistry = minor > 1 || (minor === 1 && patch >= 13);
    return major !== 4 || !(sharesRegistry || 'meta' in schema);
  },
};
