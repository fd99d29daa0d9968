/** Describes a Zod 3 schema, which has no JSON Schema of its own. */

import type { Metadata } from '../../../core/specs/libraries/library.types.js';
import {
  isRewrite,
  lazyTargetOf,
  ZOD3,
  type Zod3Check,
  type Zod3Definition,
  type Zod3Schema,
} from '../../../core/specs/libraries/zod3.js';
import { isObject, isRegExp, propertyOf } from '../../../core/values/type-guards.js';
import type { JsonSchema } from '../../manifest.types.js';
import { stringify } from '../../values/encode.js';
import { schemaOfType } from '../leaf-schemas.js';
import { withMemberNames } from '../member-names.js';
import { AFTER_CONVERSION, customCheck, isShown, stated, withStated } from '../stated-checks.js';
import {
  annotate,
  COMPUTED,
  choicesOf,
  constrain,
  intersectionOf,
  lengthKeywords,
  lenient,
  mapOf,
  objectOf,
  orElse,
  patternOf,
  recordOf,
  setOf,
  tupleOf,
  unionOf,
  withDefault,
  ZOD_LEAVES,
} from './keywords.js';
import { orUndefined, withoutUndefined } from './undefined-values.js';
import type { Reader, Walk } from './walk.js';
import { zod3Words } from './zod-words.js';

type ZodWalk = Walk<Zod3Schema>;

const FORMATS: ReadonlyMap<string, string> = new Map([
  ['email', 'email'],
  ['url', 'uri'],
  ['uuid', 'uuid'],
  ['date', 'date'],
  ['datetime', 'date-time'],
]);

const typeOf = ({ typeName }: Zod3Definition): string => typeName.slice('Zod'.length).toLowerCase();

/** The schemas that are given the same value as this one. */
function alternativesOf(def: Zod3Definition): Zod3Schema[] {
  const branded = typeOf(def) === 'branded' ? def.type : undefined;
  const inner = def.innerType ?? def.schema ?? def.in ?? branded ?? lazyTargetOf(def);
  return inner ? [inner] : [...(def.options ?? [])];
}

/** Judged by structure, since Zod's own `isOptional` runs defaults and refinements. */
function mayBeMissing({ _def: def }: Zod3Schema, walk: ZodWalk): boolean {
  const type = typeOf(def);
  if (/^(optional|any|unknown|undefined|void)$/.test(type)) return true;
  if (type === 'default') return walk.side === 'input';
  const acceptsAll =
    type === 'catch' ||
    def.effect?.type === 'preprocess' ||
    (def.coerce && /string|boolean/.test(type));
  if (acceptsAll && walk.side === 'input') return true;
  return alternativesOf(def).some((inner) => mayBeMissing(inner, walk));
}

/** Zod wraps a default that is a value in the function `() => def`. */
function defaultOf(make: unknown): unknown {
  return typeof make === 'function' && /^\(\) ?=> ?def\d*$/.test(String(make)) ? make() : COMPUTED;
}

function keywordsOf(check: Zod3Check, schema: JsonSchema): Metadata {
  const { kind, value, inclusive, regex } = check;
  if (schema['x-type']) return {};
  if (schema.type !== 'string') {
    if (kind === 'min') return { [inclusive ? 'minimum' : 'exclusiveMinimum']: value };
    if (kind === 'max') return { [inclusive ? 'maximum' : 'exclusiveMaximum']: value };
    return kind === 'int'
      ? { type: 'integer' }
      : kind === 'multipleOf'
        ? { multipleOf: value }
        : {};
  }
  if (/^(min|max|length)$/.test(kind))
    return lengthKeywords(
      schema,
      kind === 'max' ? undefined : value,
      kind === 'min' ? undefined : value,
    );
  if (isRegExp(regex)) return { pattern: patternOf(regex.source, regex.flags) };
  return { format: check.local ? undefined : FORMATS.get(kind) };
}

/** Only the checks before the first rewrite hold for the input, and those after the last for the output. */
function withChecks(base: JsonSchema, { checks = [] }: Zod3Definition, walk: ZodWalk): JsonSchema {
  const rewrites: string[] = [];
  const applied = new Set<Zod3Check>();
  let schema = base;
  for (const check of walk.side === 'input' ? checks : checks.toReversed()) {
    if (isRewrite(check)) rewrites.push(check.kind);
    const isImplied = walk.side === 'input' && check.kind === 'min' && rewrites.join() === 'trim';
    if (rewrites.length === 0 || isImplied) applied.add(check);
    const next = applied.has(check) ? constrain(schema, keywordsOf(check, base)) : schema;
    if (stringify(next) === stringify(schema))
      walk.note(stringify({ ...check, message: undefined, regex: check.regex?.toString() }));
    schema = next;
  }
  const unshown = checks.filter(
    (check) =>
      !isRewrite(check) &&
      (applied.has(check) ? !isShown(keywordsOf(check, base), schema) : walk.side === 'input'),
  );
  return withStated(
    schema,
    ...unshown.map((check) => zod3Words(check, base['x-type'] ?? base.type)),
  );
}

function objectSchema({ _def: def, shape = {} }: Zod3Schema, walk: ZodWalk): JsonSchema {
  const keys = Object.entries(shape).map(([name, entry]) => ({
    name,
    schema: walk.schemaOf(entry),
    isRequired: !mayBeMissing(entry, walk),
  }));
  if (def.catchall && typeOf(def.catchall._def) !== 'never')
    return objectOf(keys, walk.schemaOf(def.catchall));
  return objectOf(
    keys,
    def.unknownKeys === 'strip' ? undefined : def.unknownKeys !== 'strict' && {},
  );
}

/** A numeric TypeScript enum also maps each number back to its name. */
function enumValues(members: unknown): unknown[] {
  if (!isObject(members)) return [];
  return Object.values(members).filter((value) => typeof members[String(value)] !== 'number');
}

function structureOf(part: Zod3Schema, walk: ZodWalk): JsonSchema {
  const { _def: def } = part;
  const { items = [], options = [], effect } = def;
  const type = typeOf(def);
  const isInput = walk.side === 'input';
  const limit = (name: string): unknown => propertyOf(def[name], 'value');
  switch (type) {
    case 'object':
      return objectSchema(part, walk);
    case 'record':
      return recordOf(walk.schemaOf(def.keyType), walk.schemaOf(def.valueType));
    case 'array':
      return constrain(
        { type, items: walk.schemaOf(def.type) },
        {
          minItems: limit('exactLength') ?? limit('minLength'),
          maxItems: limit('exactLength') ?? limit('maxLength'),
        },
      );
    case 'tuple':
      return tupleOf(
        items.map(walk.schemaOf),
        items.length,
        def.rest ? walk.schemaOf(def.rest) : undefined,
      );
    case 'set':
      walk.note(`size ${limit('minSize')} ${limit('maxSize')}`);
      return withStated(
        setOf(walk.schemaOf(def.valueType)),
        ...['min', 'max']
          .filter((end) => def[`${end}Size`])
          .map((end) => stated(`${end}_size`, limit(`${end}Size`))),
      );
    case 'map':
      return mapOf(walk.schemaOf(def.keyType), walk.schemaOf(def.valueType));
    case 'union':
    case 'discriminatedunion':
      return unionOf(options.map(walk.schemaOf));
    case 'intersection':
      return intersectionOf(walk.schemaOf(def.left), walk.schemaOf(def.right));
    case 'literal':
      return choicesOf([def.value]);
    case 'enum':
    case 'nativeenum':
      return Array.isArray(def.values)
        ? choicesOf(def.values)
        : withMemberNames(choicesOf(enumValues(def.values)), def.values ?? {});
    case 'nullable':
      return orElse(walk.schemaOf(def.innerType), { type: 'null' });
    case 'optional':
      return orUndefined(walk.schemaOf(def.innerType));
    case 'default':
    case 'catch': {
      const inner = walk.schemaOf(def.innerType);
      if (!isInput) return type === 'default' ? withoutUndefined(inner) : inner;
      const schema = withDefault(inner, defaultOf(def.defaultValue ?? def.catchValue));
      return type === 'catch' ? lenient(schema) : schema;
    }
    case 'effects':
      walk.note(`${effect?.type} ${effect?.transform ?? ''}`);
      if (effect?.type === 'transform' && !isInput) return {};
      // Zod 3 keeps the message of a refinement in a closure.
      if (effect?.type === 'refinement')
        return withStated(walk.schemaOf(def.schema), customCheck());
      return effect?.type === 'preprocess' && isInput
        ? lenient({ ...walk.schemaOf(def.schema), 'x-preprocess': true })
        : walk.schemaOf(def.schema);
    case 'pipeline':
      walk.note(type);
      return isInput ? withStated(walk.schemaOf(def.in), AFTER_CONVERSION) : walk.schemaOf(def.out);
    case 'nan':
    case 'symbol':
    case 'function':
    case 'promise':
      return withStated({}, stated(type));
    default:
      return ZOD_LEAVES.test(type) ? schemaOfType(type) : walk.schemaOf(alternativesOf(def)[0]);
  }
}

export const ZOD3_READER: Reader<Zod3Schema> = {
  library: ZOD3,
  describe(part, walk) {
    const schema = annotate(
      withChecks(structureOf(part, walk), part._def, walk),
      ZOD3.metadataOf(part),
    );
    return part._def.coerce && walk.side === 'input' ? lenient(schema) : schema;
  },
  hasDefault({ _def: def }) {
    const isOwn = Boolean(def.defaultValue ?? def.catchValue);
    return isOwn || alternativesOf(def).some((inner) => this.hasDefault?.(inner));
  },
};
