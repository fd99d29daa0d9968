/**
 * Describes a Zod 4 or Zod Mini schema. Zod's own converter is missing from Zod Mini, publishes
 * computed defaults, and has no sets or maps.
 */

import { ZOD4, type Zod4Definition, type Zod4Schema } from '../../../core/specs/libraries/zod4.js';
import { isHash, propertyOf } from '../../../core/values/type-guards.js';
import { compact, unlessEmpty } from '../../compact.js';
import type { JsonSchema } from '../../manifest.types.js';
import { toJson } from '../../values/encode.js';
import { bytesSchemaOf, schemaOfType } from '../leaf-schemas.js';
import { withMemberNames } from '../member-names.js';
import { AFTER_CONVERSION, customCheck, stated, withStated } from '../stated-checks.js';
import {
  annotate,
  choicesOf,
  intersectionOf,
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
import { zod4Words } from './zod-words.js';
import { factsOf, withChecks } from './zod4-checks.js';
import { defaultOf } from './zod4-default.js';

type ZodWalk = Walk<Zod4Schema>;

/** Metadata that is not passed on as keywords: `annotate` reads it, or validators refuse it. */
const NOT_KEYWORDS =
  /^(\$?id|\$schema|title|description|examples|secret|position|greedy|aliases|source|group|hidden|complete)$/;

/** As text, `deprecated` is an option. As a boolean, it is JSON Schema's keyword. */
const isKeyword = ([key, value]: [string, unknown]): boolean =>
  key === 'deprecated' ? typeof value !== 'string' : !NOT_KEYWORDS.test(key);

/** Types that hold no other schema, and that JSON Schema has no words for. */
const SHAPELESS = /^(any|unknown|transform)$/;

function isRequired({ _zod }: Zod4Schema, { side }: ZodWalk): boolean {
  return (side === 'input' ? _zod.optin : _zod.optout) === undefined;
}

function objectSchema({ shape = {}, catchall }: Zod4Definition, walk: ZodWalk): JsonSchema {
  const keys = Object.entries(shape).map(([name, entry]) => ({
    name,
    schema: walk.schemaOf(entry),
    isRequired: isRequired(entry, walk),
  }));
  return objectOf(keys, catchall && catchall._zod.def.type !== 'never' && walk.schemaOf(catchall));
}

function recordSchema(def: Zod4Definition, walk: ZodWalk): JsonSchema {
  const [keys, values] = [walk.schemaOf(def.keyType), walk.schemaOf(def.valueType)];
  if (def.mode === 'loose' && keys.pattern)
    return { type: 'object', ...{ patternProperties: { [keys.pattern]: values } } };
  if (
    def.mode === 'loose' &&
    Object.keys(keys).some((key) => key !== 'type' && key !== 'x-checks') &&
    Object.keys(keys).length > 1
  )
    return { type: 'object' };
  const needsAll = !def.partial && def.valueType && isRequired(def.valueType, walk);
  const required = needsAll ? [...(def.keyType?._zod.values ?? [])].map(String) : [];
  return compact({ ...recordOf(keys, values), required: unlessEmpty(required) });
}

function pipeSchema(def: Zod4Definition, walk: ZodWalk): JsonSchema {
  const isPreprocess = def.in?._zod.def.type === 'transform';
  const [shown, hidden] =
    walk.side === 'output' || isPreprocess ? [def.out, def.in] : [def.in, def.out];
  const secret = hidden && ZOD4.metadataOf(hidden)?.secret;
  const schema = annotate(walk.schemaOf(shown), { secret });
  if (walk.side === 'output') return schema;
  if (isPreprocess) return lenient({ ...schema, 'x-preprocess': true });
  const { type, checks = [] } = def.out?._zod.def ?? {};
  return type === 'transform' && checks.length === 0
    ? schema
    : withStated(schema, AFTER_CONVERSION);
}

function customSchema({ def, bag }: Zod4Schema['_zod']): JsonSchema {
  const name = propertyOf(bag?.Class, 'name');
  return (
    bytesSchemaOf(bag?.Class) ??
    withStated({}, name ? stated('instance', name) : zod4Words(def, undefined))
  );
}

function structureOf({ _zod }: Zod4Schema, walk: ZodWalk): JsonSchema {
  const { def } = _zod;
  const { type = '', items = [], options = [] } = def;
  const isInput = walk.side === 'input';
  switch (type) {
    case 'object':
      return objectSchema(def, walk);
    case 'record':
      return recordSchema(def, walk);
    case 'array':
      return { type, items: walk.schemaOf(def.element) };
    case 'tuple': {
      const minItems = items.findLastIndex((item) => isRequired(item, walk)) + 1;
      const tuple = tupleOf(
        items.map(walk.schemaOf),
        minItems,
        def.rest ? walk.schemaOf(def.rest) : undefined,
      );
      return def.rest ? tuple : { ...tuple, maxItems: items.length };
    }
    case 'set':
      return setOf(walk.schemaOf(def.valueType));
    case 'map':
      return mapOf(walk.schemaOf(def.keyType), walk.schemaOf(def.valueType));
    case 'union':
      // `z.xor` refuses a value that fits two options.
      return withStated(
        unionOf(options.map(walk.schemaOf)),
        ...(def.inclusive === false && !def.discriminator ? [customCheck()] : []),
      );
    case 'intersection':
      return intersectionOf(walk.schemaOf(def.left), walk.schemaOf(def.right));
    case 'enum':
    case 'literal':
      return withMemberNames(choicesOf([...(_zod.values ?? [])]), def.entries ?? {});
    case 'template_literal':
      return compact({ type: 'string', pattern: _zod.pattern && patternOf(_zod.pattern.source) });
    case 'nullable':
      return orElse(walk.schemaOf(def.innerType), { type: 'null' });
    case 'optional':
      return orUndefined(walk.schemaOf(def.innerType));
    case 'nonoptional':
      return withoutUndefined(walk.schemaOf(def.innerType));
    case 'default':
      return withDefault(withoutUndefined(walk.schemaOf(def.innerType)), defaultOf(def));
    case 'prefault':
      return withDefault(walk.schemaOf(def.innerType), isInput ? defaultOf(def) : undefined);
    case 'catch': {
      const schema = withDefault(walk.schemaOf(def.innerType), defaultOf(def));
      return isInput ? lenient(schema) : schema;
    }
    case 'readonly':
      return { ...walk.schemaOf(def.innerType), ...(!isInput && { readOnly: true }) };
    case 'success':
      return isInput ? {} : { type: 'boolean' };
    case 'file':
      return { type: 'string', format: 'binary', ...{ contentEncoding: 'binary' } };
    case 'custom':
      return customSchema(_zod);
    case 'pipe':
      return pipeSchema(def, walk);
    default: {
      if (ZOD_LEAVES.test(type)) return schemaOfType(type);
      if (/^(nan|symbol|function)$/.test(type)) return withStated({}, stated(type));
      const inner = def.innerType ?? _zod.innerType;
      if (inner || SHAPELESS.test(type)) return walk.schemaOf(inner);
      // After its getter has thrown once, a lazy schema has no target.
      return walk.cannotRead(type === 'lazy' ? 'structure' : 'version');
    }
  }
}

export const ZOD4_READER: Reader<Zod4Schema> = {
  library: ZOD4,
  describe(part, walk) {
    const { def } = part._zod;
    walk.note(...factsOf(part));
    const metadata = ZOD4.metadataOf(part) ?? {};
    const keywords = toJson(Object.fromEntries(Object.entries(metadata).filter(isKeyword)));
    const checked = withChecks(structureOf(part, walk), def, walk);
    const schema = annotate({ ...checked, ...(isHash(keywords) && keywords) }, metadata);
    return def.coerce && walk.side === 'input' ? lenient(schema) : schema;
  },
  hasDefault({ _zod: { def, innerType } }) {
    if (/^(default|prefault|catch)$/.test(def.type ?? '')) return true;
    const inner = def.type === 'nonoptional' ? [] : [def.innerType, innerType, def.in];
    return [...inner, ...(def.options ?? [])].some((one) => one && this.hasDefault?.(one));
  },
};
