/** Describes a schema of Effect 3 or 4. `standardSchemaV1` offers no JSON Schema. */

import { EFFECT, type EffectAst, suspendedOf } from '../../../core/specs/libraries/effect.js';
import type { Metadata } from '../../../core/specs/libraries/library.types.js';
import { isHash, propertyOf } from '../../../core/values/type-guards.js';
import type { JsonSchema, StatedCheck } from '../../manifest.types.js';
import { stringify } from '../../values/encode.js';
import { schemaOfType } from '../leaf-schemas.js';
import { withMemberNames } from '../member-names.js';
import { AFTER_CONVERSION, customCheck, isShown, withStated } from '../stated-checks.js';
import {
  annotate,
  COMPUTED,
  choicesOf,
  constrain,
  lengthKeywords,
  mapOf,
  objectOf,
  patternOf,
  setOf,
  tupleOf,
  unionOf,
  withDefault,
} from './keywords.js';
import type { Reader, Walk } from './walk.js';

type EffectWalk = Walk<EffectAst>;

const LEAVES = /^(String|Number|Boolean|BigInt|Null|Never|Undefined|Void)(Keyword)?$/;
/** Nodes that hold no other node, and that JSON Schema has no words for. */
const SHAPELESS = /^(Any|Unknown|Object|Symbol|UniqueSymbol)(Keyword)?$/;
const NUMERIC_KEYWORDS = /^((min|max)imum|exclusiveM..imum|multipleOf)$/;

/** Effect 3 keys its annotations by symbols, such as `effect/annotation/Description`. */
function annotationOf({ annotations }: EffectAst, name: string): unknown {
  return annotations?.[Symbol.for(`effect/annotation/${name}`)];
}

function metadataOf(ast: EffectAst): Metadata {
  // Effect 3 gives each keyword and filter a title and a description, like `string` and `a string`.
  const title = annotationOf(ast, 'Title');
  const description = annotationOf(ast, 'Description');
  const isStock = typeof title === 'string' && description === `a ${title}`;
  return {
    description: isStock ? undefined : description,
    examples: annotationOf(ast, 'Examples'),
    ...EFFECT.metadataOf(ast),
  };
}

/** The node that the input must fit, in Effect 4. */
function encodedOf(ast: EffectAst): EffectAst {
  const link = ast.encoding?.at(-1);
  return link ? encodedOf(link.to) : ast;
}

/** Whether a key or an element may be left out. */
function isOptional(part: EffectAst, side: EffectWalk['side']): boolean {
  const value = part._tag ? part : (part.type ?? part);
  return Boolean(
    part.isOptional ?? (side === 'input' ? encodedOf(value) : value).context?.isOptional,
  );
}

/** Whether an Effect 3 filter sees a value that a transformation made. */
function followsTransformation(ast: EffectAst | undefined): boolean {
  if (ast?._tag === 'Refinement') return followsTransformation(ast.from);
  return ast?._tag === 'Transformation' || (ast?.types?.some(followsTransformation) ?? false);
}

function filterKeywords(filter: EffectAst, schema: JsonSchema): Metadata {
  const representation = filter.annotations?.representation;
  const given = annotationOf(filter, 'JSONSchema') ?? propertyOf(representation, 'payload');
  const facts = isHash(given) ? given : {};
  if (schema['x-type']) return {};
  if (schema.type === 'number' || schema.type === 'integer') {
    const { exclusiveMinimum, exclusiveMaximum, minimum, maximum, divisor } = facts;
    const isInteger =
      facts.type === 'integer' || propertyOf(representation, 'id') === 'effect/schema/isInt';
    return {
      multipleOf: divisor,
      ...Object.fromEntries(Object.entries(facts).filter(([key]) => NUMERIC_KEYWORDS.test(key))),
      ...(exclusiveMinimum === true && { exclusiveMinimum: minimum }),
      ...(exclusiveMaximum === true && { exclusiveMaximum: maximum }),
      type: isInteger ? 'integer' : undefined,
    };
  }
  const regex = propertyOf(filter.annotations?.[Symbol.for('effect/SchemaId/Pattern')], 'regex');
  const source = schema.type === 'string' ? (facts.pattern ?? facts.source) : undefined;
  const flags = String(facts.flags ?? propertyOf(regex, 'flags') ?? '');
  return {
    ...lengthKeywords(schema, facts.minLength ?? facts.minItems, facts.maxLength ?? facts.maxItems),
    pattern: typeof source === 'string' ? patternOf(source, flags) : undefined,
  };
}

/** Effect 4 says what a filter expects, and Effect 3 gives its own filters a title such as `between(1, 5)`. */
function wordsOf(filter: EffectAst): StatedCheck {
  const [expected, title] = [filter.annotations?.expected, annotationOf(filter, 'Title')];
  if (typeof expected === 'string') return customCheck(`must be ${expected}`);
  return customCheck(typeof title === 'string' ? `must satisfy ${title}` : '');
}

function withFilter(
  schema: JsonSchema,
  filter: EffectAst,
  applies: boolean,
  walk: EffectWalk,
): JsonSchema {
  const inner = filter._tag === 'FilterGroup' ? (filter.checks ?? []) : [];
  const base = inner.reduce((made, one) => withFilter(made, one, applies, walk), schema);
  const keywords = applies ? filterKeywords(filter, base) : {};
  if (Object.values(keywords).every((value) => value === undefined))
    walk.note(stringify([annotationOf(filter, 'Title'), filter.annotations?.expected]));
  const checked = annotate(constrain(base, keywords), EFFECT.metadataOf(filter));
  if (inner.length > 0 || isShown(keywords, checked)) return checked;
  return withStated(checked, applies ? wordsOf(filter) : AFTER_CONVERSION);
}

function objectSchema(ast: EffectAst, walk: EffectWalk): JsonSchema {
  const { propertySignatures = [], indexSignatures = [] } = ast;
  // An empty struct accepts anything but `null` and `undefined`.
  if (propertySignatures.length + indexSignatures.length === 0) return {};
  const keys = propertySignatures
    .filter(({ name }) => typeof name !== 'symbol')
    .map((key) => ({
      name: String(key.name),
      schema: walk.schemaOf(key),
      isRequired: !isOptional(key, walk.side),
    }));
  // Effect ignores a key that fails a narrower signature.
  const anyKey = indexSignatures.find(
    ({ parameter }) => /^String/.test(parameter?._tag ?? '') && !parameter?.checks,
  );
  if (anyKey || indexSignatures.length === 0)
    return objectOf(keys, anyKey && walk.schemaOf(anyKey.type));
  return objectOf(keys, { anyOf: [...indexSignatures.map(({ type }) => walk.schemaOf(type)), {}] });
}

/** Effect 3 puts a key's annotations on the output, and shows its default only by making it required there. */
function transformationSchema(
  { from, to, transformation }: EffectAst,
  walk: EffectWalk,
): JsonSchema {
  if (walk.side === 'output') return walk.schemaOf(to);
  const schema = walk.schemaOf(from);
  const renamings = propertyOf(transformation, 'propertySignatureTransformations');
  // A class only wraps its struct. Any other conversion may refuse a value.
  if (!Array.isArray(renamings))
    return to && annotationOf(to, 'Surrogate') ? schema : withStated(schema, AFTER_CONVERSION);
  const inputNames = new Map(renamings.map((renaming) => [renaming.to, renaming.from]));
  const properties = new Map(Object.entries(schema.properties ?? {}));
  const required = new Set(schema.required);
  for (const key of to?.propertySignatures ?? []) {
    const name = String(inputNames.get(key.name) ?? String(key.name));
    const own = annotate(properties.get(name) ?? {}, metadataOf(key));
    const hasDefault = !key.isOptional && !required.has(name);
    if (properties.has(name)) properties.set(name, hasDefault ? withDefault(own, COMPUTED) : own);
  }
  return properties.size > 0 ? { ...schema, properties: Object.fromEntries(properties) } : schema;
}

function declarationSchema(ast: EffectAst, walk: EffectWalk): JsonSchema {
  const [first, second] = ast.typeParameters ?? [];
  const name = String(
    propertyOf(ast.annotations?.representation, 'id') ??
      propertyOf(annotationOf(ast, 'TypeConstructor'), '_tag') ??
      annotationOf(ast, 'Description'),
  ).replace(/^effect\/schema\/|<.*/gs, '');
  if (name === 'Date' || annotationOf(ast, 'Identifier') === 'DateFromSelf')
    return schemaOfType('date');
  if (/^(Readonly)?Set$/.test(name)) return setOf(walk.schemaOf(first));
  if (/^(Readonly)?Map$/.test(name)) return mapOf(walk.schemaOf(first), walk.schemaOf(second));
  const isClass = annotationOf(ast, 'Surrogate') ?? ast.annotations?.['~constructor'];
  return isClass && first?.propertySignatures ? walk.schemaOf(first) : withStated({}, wordsOf(ast));
}

function structureOf(ast: EffectAst, walk: EffectWalk): JsonSchema {
  const { _tag: tag = '', elements = [], rest = [], types = [] } = ast;
  switch (tag) {
    case 'TypeLiteral':
    case 'Objects':
      return objectSchema(ast, walk);
    case 'TupleType':
    case 'Arrays': {
      const minItems = elements.filter((element) => !isOptional(element, walk.side)).length;
      const others = rest.length > 0 ? unionOf(rest.map(walk.schemaOf)) : undefined;
      return tupleOf(elements.map(walk.schemaOf), minItems, others);
    }
    case 'Union':
      return types.every((one) => one._tag === 'Literal' && !one.encoding)
        ? choicesOf(types.map(({ literal }) => literal))
        : unionOf(types.map(walk.schemaOf));
    case 'Literal':
      return choicesOf([ast.literal]);
    case 'Enums':
    case 'Enum': {
      const members = Array.isArray(ast.enums) ? ast.enums : [];
      return withMemberNames(
        choicesOf(members.map(([, value]) => value)),
        Object.fromEntries(members),
      );
    }
    case 'TemplateLiteral':
      return withStated({ type: 'string' }, customCheck());
    case 'Declaration':
      return declarationSchema(ast, walk);
    case 'Transformation':
      return transformationSchema(ast, walk);
    case 'Refinement':
      return withFilter(
        walk.schemaOf(ast.from),
        ast,
        walk.side === 'output' || !followsTransformation(ast.from),
        walk,
      );
    default: {
      const leaf = LEAVES.exec(tag)?.[1];
      if (leaf) return schemaOfType(leaf.toLowerCase());
      const inner = suspendedOf(ast) ?? ast.type;
      return inner || SHAPELESS.test(tag) ? walk.schemaOf(inner) : walk.cannotRead('version');
    }
  }
}

export const EFFECT_READER: Reader<EffectAst> = {
  library: EFFECT,
  describe(ast, walk) {
    const encoded = walk.side === 'input' ? encodedOf(ast) : ast;
    let schema = encoded === ast ? structureOf(ast, walk) : walk.schemaOf(encoded);
    if (encoded.context?.isOptional && !ast.context?.isOptional)
      schema = withDefault(schema, COMPUTED);
    if (encoded._tag !== ast._tag && encoded._tag === 'String')
      schema = withStated(schema, AFTER_CONVERSION);
    for (const filter of ast.checks ?? [])
      schema = withFilter(schema, filter, encoded === ast, walk);
    return annotate(schema, metadataOf(ast));
  },
  // Effect 3 would spell out the whole type in its refusal, shared parts as often as they are used.
  needsValue(ast) {
    const inputs = ast.from ? [ast.from] : ast.types;
    return (
      inputs?.every((one) => this.needsValue?.(one)) ??
      /^(TypeLiteral|TupleType)$/.test(ast._tag ?? '')
    );
  },
};
