/** Splits a schema into its alternatives, each without a union, for comparing. */
import { declaredForm } from '../../manifest/declared-form.js';
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import {
  branchesOf,
  isBareRef,
  optionsOf,
  ownValue,
  resolve,
  targetOf,
  typeOf,
} from '../../manifest/schema-reading.js';
import { mapSubschemas } from '../../manifest/subschemas.js';
import { isSame, valuesOf } from './constraints.js';

export interface Shape {
  readonly schema: JsonSchema;
  /** The schema that holds its `$defs`. */
  readonly root: JsonSchema;
}

/**
 * A union with more members than this stays whole if its own constraints clash with theirs. Nested
 * unions of that kind would double at each level.
 */
const MAX_CLASHING = 32;

const ANNOTATIONS =
  /^(description|title|examples|\$defs|default|x-(id|default|options|nullish|checks))$/;

/** The keywords that make no difference to a caller. */
const FOR_READERS = /^(description|title|examples|\$defs|x-(id|checks|enum-varnames))$/;

function typeOfValue(value: Json): string {
  if (value === null || Array.isArray(value)) return value ? 'array' : 'null';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

const nullIfNullish = (schema: JsonSchema): JsonSchema[] =>
  schema['x-nullish'] ? [{ type: 'null' }] : [];

/** An enum without a type becomes one typed schema for each value, and `never` becomes none. */
function splitByValue(schema: JsonSchema): JsonSchema[] {
  const values = schema.type === undefined ? valuesOf(schema) : undefined;
  const typed = values?.map((value) => ({ ...schema, type: typeOfValue(value), enum: [value] }));
  return typed ?? (typeOf(schema) === 'never' ? [] : [schema]);
}

/** A union's own constraints apply to each member. Where both use a keyword, both must hold. */
function distributeConstraints(members: Shape[], { schema: union, root }: Shape): Shape[] {
  const { anyOf, oneOf, ...siblings } = union;
  const shared = Object.fromEntries(
    Object.entries(branchesOf(union) ? siblings : {}).filter(
      ([keyword]) => !ANNOTATIONS.test(keyword),
    ),
  );
  const keywords = Object.keys(shared);
  if (keywords.length === 0) return members;
  const clashes = ({ schema }: Shape): boolean => keywords.some((keyword) => keyword in schema);
  if (members.length > MAX_CLASHING && members.some(clashes)) return [{ schema: union, root }];
  return members.map((member) => ({
    schema: clashes(member) ? { allOf: [member.schema, shared] } : { ...shared, ...member.schema },
    root,
  }));
}

/** What one comparison knows of the schemas on both its sides. */
export class Shapes {
  readonly #members = new Map<JsonSchema, Shape[]>();
  readonly #ids = new Map<JsonSchema, number>();
  readonly #idsByText = new Map<string, number>();
  #lastId = 0;

  /** Memoized, because a comparison detects cycles and repeats by the identity of these objects. */
  membersOf({ schema, root }: Shape): Shape[] {
    let members = this.#members.get(schema);
    if (!members) {
      this.#members.set(schema, []); // ends the recursion of a union that refers to itself
      const target = isBareRef(declaredForm(schema)) && targetOf(declaredForm(schema), root);
      members = target
        ? this.membersOf({ schema: target, root })
        : this.#split(resolve(schema, root), root);
      this.#members.set(schema, members);
    }
    return members;
  }

  #split(schema: JsonSchema, root: JsonSchema): Shape[] {
    const shapeOf = (one: JsonSchema): Shape => ({ schema: one, root });
    const options = optionsOf(schema)?.flatMap((option) => this.membersOf(shapeOf(option)));
    const members = options
      ? distributeConstraints(options, shapeOf(schema))
      : splitByValue(schema).map(shapeOf);
    const all = [...members, ...nullIfNullish(schema).map(shapeOf)];
    return all.length > 1 ? [...new Map(all.map((one) => [this.idOf(one), one])).values()] : all;
  }

  /**
   * Equal for schemas that say the same, whether inline or behind references. A recursive schema
   * equals only itself.
   */
  idOf({ schema, root }: Shape): number {
    let id = this.#ids.get(schema);
    if (id === undefined) {
      this.#ids.set(schema, ++this.#lastId);
      const keywords = Object.entries(resolve(schema, root));
      const said = Object.fromEntries(keywords.filter(([keyword]) => !FOR_READERS.test(keyword)));
      const text = JSON.stringify(
        mapSubschemas(said, (inner) => this.idOf({ schema: inner, root })),
      );
      id = this.#idsByText.get(text) ?? ++this.#lastId;
      this.#idsByText.set(text, id);
      this.#ids.set(schema, id);
    }
    return id;
  }
}

/** The one value of a discriminator. */
export const tagOf = (schema: JsonSchema): Json | undefined => declaredForm(schema).const;

/** Whether the first type is a subtype of the second. */
export function isSubtype(inner: JsonSchema, outer: JsonSchema): boolean {
  const [own, other] = [typeOf(inner), typeOf(outer)];
  return own === other || other === 'any' || (own === 'integer' && other === 'number');
}

/**
 * Whether two shapes may be versions of one option of a union: related types, and no conflicting
 * discriminator.
 */
export function areCounterparts({ schema: left }: Shape, { schema: right }: Shape): boolean {
  const clashes = ([key, own]: [string, JsonSchema]): boolean => {
    const [tag, other] = [tagOf(own), tagOf(ownValue(right.properties, key) ?? {})];
    return tag !== undefined && other !== undefined && !isSame(tag, other);
  };
  return (
    (isSubtype(left, right) || isSubtype(right, left)) &&
    !Object.entries(left.properties ?? {}).some(clashes)
  );
}
