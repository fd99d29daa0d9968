/** Describes an ArkType type. ArkType's own converter has no bigints, sets or maps, and repeats shared types. */

import { ARKTYPE, type ArkNode, isArkNode } from '../../../core/specs/libraries/arktype.js';
import type { Metadata } from '../../../core/specs/libraries/library.types.js';
import { isDate, propertyOf } from '../../../core/values/type-guards.js';
import type { JsonSchema, StatedCheck } from '../../manifest.types.js';
import { bytesSchemaOf, schemaOfType } from '../leaf-schemas.js';
import { AFTER_CONVERSION, customCheck, isShown, stated, withStated } from '../stated-checks.js';
import {
  annotate,
  COMPUTED,
  choicesOf,
  constrain,
  lengthKeywords,
  lenient,
  mapOf,
  objectOf,
  patternOf,
  setOf,
  tupleOf,
  unionOf,
  withDefault,
} from './keywords.js';
import { orUndefined } from './undefined-values.js';
import type { Reader, Walk } from './walk.js';

type ArkWalk = Walk<ArkNode>;

function classSchema(proto: unknown): JsonSchema {
  if (proto === Array) return { type: 'array' };
  if (proto === Date) return schemaOfType('date');
  if (proto === Set) return setOf({});
  return proto === Map
    ? mapOf({}, {})
    : (bytesSchemaOf(proto) ?? withStated({}, stated('instance', propertyOf(proto, 'name'))));
}

/** ArkType's `object` also holds arrays. A command line still reads it as a hash. */
function anyObjectSchema({ side }: ArkWalk): JsonSchema {
  return side === 'input' ? lenient({ type: 'object' }) : { type: 'object' };
}

function withArkDefault(schema: JsonSchema, value: unknown, { side }: ArkWalk): JsonSchema {
  return side === 'input'
    ? withDefault(schema, typeof value === 'function' ? COMPUTED : value)
    : schema;
}

function sequenceSchema({ inner }: ArkNode, walk: ArkWalk): JsonSchema {
  const { prefix = [], defaultables = [], optionals = [], variadic, postfix = [] } = inner;
  const items = [
    ...prefix.map(walk.schemaOf),
    ...defaultables.map(([item, value]) => withArkDefault(walk.schemaOf(item), value, walk)),
    ...optionals.map(walk.schemaOf),
  ];
  const rest = variadic && unionOf([variadic, ...postfix].map(walk.schemaOf));
  return tupleOf(items, prefix.length + postfix.length, rest);
}

function structureSchema({ inner }: ArkNode, walk: ArkWalk): JsonSchema {
  const { sequence, required = [], optional = [], index = [], undeclared } = inner;
  if (sequence) return sequenceSchema(sequence, walk);
  const keys = [...required, ...optional]
    .filter((key) => typeof key.inner.key === 'string')
    .map((key) => ({
      name: String(key.inner.key),
      schema: walk.schemaOf(key),
      isRequired: key.kind === 'required' || (walk.side === 'output' && 'default' in key.inner),
    }));
  const anyKey = index.find(({ inner: { signature } }) => signature?.inner.domain === 'string');
  const isClosed = undeclared === 'reject' && index.length === 0;
  const { properties, ...schema } = objectOf(
    keys,
    anyKey ? walk.schemaOf(anyKey.inner.value) : isClosed ? false : undefined,
  );
  const patterns = index.flatMap((entry) => {
    const { pattern } = entry === anyKey ? {} : walk.schemaOf(entry.inner.signature);
    const values = entry === anyKey ? {} : walk.schemaOf(entry.inner.value);
    return pattern ? [[pattern, values]] : [];
  });
  return {
    ...schema,
    ...(keys.length > 0 && properties && { properties }),
    ...(patterns.length > 0 && { patternProperties: Object.fromEntries(patterns) }),
  };
}

function keywordsOf({ kind, inner, meta }: ArkNode, schema: JsonSchema): Metadata {
  const { rule, exclusive, flags = '' } = inner;
  switch (kind) {
    case 'min':
      return { [exclusive ? 'exclusiveMinimum' : 'minimum']: rule };
    case 'max':
      return { [exclusive ? 'exclusiveMaximum' : 'maximum']: rule };
    case 'divisor':
      return { type: 'integer', multipleOf: rule === 1 ? undefined : rule };
    case 'minLength':
      return lengthKeywords(schema, rule, undefined);
    case 'maxLength':
      // A tuple without a rest is closed already.
      return schema.items === false ? {} : lengthKeywords(schema, undefined, rule);
    case 'exactLength':
      return lengthKeywords(schema, rule, rule);
    case 'predicate':
      return { format: propertyOf(meta.jsonSchema, 'format') };
    case 'pattern':
      return { pattern: patternOf(String(rule), String(flags)), format: meta.format };
    default:
      return {};
  }
}

function wordsOf({ kind, inner, description }: ArkNode): StatedCheck {
  if (kind === 'pattern') return stated('matches', `/${inner.rule}/${inner.flags ?? ''}`);
  if (isDate(inner.rule)) return stated(kind === 'after' ? 'min_value' : 'max_value', inner.rule);
  return customCheck(description?.endsWith('anonymous predicate') ? '' : `must be ${description}`);
}

function intersectionSchema({ children, inner }: ArkNode, walk: ArkWalk): JsonSchema {
  const basis = children.find(({ kind }) => kind === 'domain' || kind === 'proto');
  const base = inner.structure ? structureSchema(inner.structure, walk) : walk.schemaOf(basis);
  const checked = children.reduce((schema, check) => {
    const { predicate, rule, flags } = check.inner;
    if (predicate || isDate(rule) || flags)
      walk.note(`${check.kind} ${predicate ?? rule?.valueOf()} ${flags}`);
    return annotate(constrain(schema, keywordsOf(check, base)), { secret: check.meta.secret });
  }, base);
  const unshown = children.filter(
    (check) =>
      !/^(domain|proto|structure)$/.test(check.kind) &&
      !(base.prefixItems && check.kind.endsWith('Length')) &&
      !isShown(keywordsOf(check, base), checked),
  );
  return withStated(checked, ...unshown.map(wordsOf));
}

function morphSchema({ inner }: ArkNode, walk: ArkWalk): JsonSchema {
  const steps = [...(inner.in ? [inner.in] : []), ...(inner.morphs ?? [])];
  const sources = steps.filter((step) => !isArkNode(step)).map(String);
  walk.note(...sources);
  // ArkType keeps another library's schema in the closure of a morph that calls it.
  if (sources.some((source) => source.includes('~standard'))) walk.cannotRead('structure');
  const end = steps.at(walk.side === 'input' ? 0 : -1);
  if (walk.side === 'output') return walk.schemaOf(isArkNode(end) ? end : inner.declaredOut);
  const schema = walk.schemaOf(isArkNode(end) ? end : undefined);
  const checksLater = inner.declaredOut || steps.slice(1).some(isArkNode);
  return checksLater ? withStated(schema, AFTER_CONVERSION) : schema;
}

function unionSchema(branches: readonly ArkNode[], walk: ArkWalk): JsonSchema {
  const units = branches.filter(({ kind }) => kind === 'unit');
  const choices = units.length > 0 ? [choicesOf(units.map(({ inner }) => inner.unit))] : [];
  const others = branches.filter(({ kind }) => kind !== 'unit').map(walk.schemaOf);
  const secret = branches.some(({ meta }) => meta.secret);
  const union = unionOf([...others, ...choices.flatMap((one) => one.anyOf ?? [one])]);
  const hasUndefined = units.some(({ inner }) => inner.unit === undefined);
  return annotate(hasUndefined ? orUndefined(union) : union, { secret });
}

function structureOf(node: ArkNode, walk: ArkWalk): JsonSchema {
  const { inner } = node;
  switch (node.kind) {
    case 'domain':
      return inner.domain === 'object' ? anyObjectSchema(walk) : schemaOfType(String(inner.domain));
    case 'proto':
      return classSchema(inner.proto);
    case 'unit':
      return choicesOf([inner.unit]);
    case 'union':
      return unionSchema(inner.branches ?? [], walk);
    case 'intersection':
      return intersectionSchema(node, walk);
    case 'morph':
      return morphSchema(node, walk);
    case 'required':
    case 'optional': {
      const value = walk.schemaOf(inner.value);
      return 'default' in inner ? withArkDefault(value, inner.default, walk) : value;
    }
    default:
      return node.resolution ? walk.schemaOf(node.resolution) : walk.cannotRead('version');
  }
}

export const ARKTYPE_READER: Reader<ArkNode> = {
  library: ARKTYPE,
  describe(node, walk) {
    const { format, deprecated } = node.meta;
    return annotate(constrain(structureOf(node, walk), { format, deprecated }), node.meta);
  },
};
