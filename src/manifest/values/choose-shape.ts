/** Picks the option of a union that an array or a hash fits. */

import { MAX_DEPTH } from '../../core/values/limits.js';
import { isDate, isHash } from '../../core/values/type-guards.js';
import type { Json, JsonSchema } from '../manifest.types.js';
import { alternativesOf, ownValue, restOf, typeOf } from '../schema-reading.js';
import { isAllowed, isList, type Parse, readText, reviveJson } from './leaves.js';
import { Text } from './text.js';

/** Judges by the keys and the discriminators alone. */
function suitsHash(hash: Record<string, unknown>, schema: JsonSchema): boolean {
  if (schema.required?.some((key) => !Object.hasOwn(hash, key))) return false;
  return Object.entries(schema.properties ?? {}).every(([key, { const: only, enum: choices }]) => {
    const given = ownValue(hash, key);
    const listed = only === undefined ? choices : [only];
    const isGiven = (choice: Json): boolean =>
      given instanceof Text ? String(choice) === given.source : choice === given;
    return given === undefined || !listed || listed.some(isGiven);
  });
}

const isWithin = (size: number, least = -Infinity, most = Infinity): boolean =>
  size >= least && size <= most;

function isInBounds(value: unknown, shape: JsonSchema): boolean {
  if (typeof value === 'number') return isWithin(value, shape.minimum, shape.maximum);
  return typeof value !== 'string' || isWithin(value.length, shape.minLength, shape.maxLength);
}

/** Remembers the verdict on each collection and shape, so nested unions take linear time. */
export class ShapeChooser {
  readonly #root: JsonSchema;
  readonly #parse: Parse;
  readonly #verdicts = new Map<JsonSchema, Map<unknown, boolean>>();

  constructor(root: JsonSchema, parse: Parse) {
    this.#root = root;
    this.#parse = parse;
  }

  /** The first shape that fits, or else the nearest, against which validation then reports. */
  choose(value: unknown, candidates: readonly JsonSchema[], depth: number): JsonSchema | undefined {
    const suited = isHash(value) ? candidates.filter((one) => suitsHash(value, one)) : candidates;
    const fitting =
      suited.length > 1 ? suited.find((one) => this.#fitsShape(value, one, depth)) : undefined;
    return fitting ?? suited[0] ?? candidates[0];
  }

  #fits(value: unknown, schema: JsonSchema | undefined, depth: number): boolean {
    if (!schema || value === undefined || depth > MAX_DEPTH) return true;
    return alternativesOf(schema, this.#root).some((one) => this.#fitsShape(value, one, depth));
  }

  #fitsShape(given: unknown, shape: JsonSchema, depth: number): boolean {
    const value = given instanceof Text ? readText(given, [shape], this.#parse) : given;
    if (!isList(value) && !isHash(value)) {
      if (isDate(value)) return ['date', 'any'].includes(typeOf(shape));
      if (typeof value === 'bigint') return ['bigint', 'any'].includes(typeOf(shape));
      const read = given instanceof Text ? value : reviveJson(value, shape);
      return read !== undefined && isAllowed(read, shape) && isInBounds(read, shape);
    }
    if (shape.type !== (isList(value) ? 'array' : 'object')) return typeOf(shape) === 'any';
    const verdicts = this.#verdicts.get(shape) ?? new Map<unknown, boolean>();
    this.#verdicts.set(shape, verdicts);
    const verdict =
      verdicts.get(value) ??
      (isList(value)
        ? this.#fitsList(Array.isArray(value) ? value : [...value], shape, depth + 1)
        : this.#fitsHash(value, shape, depth + 1));
    verdicts.set(value, verdict);
    return verdict;
  }

  #fitsList(items: readonly unknown[], shape: JsonSchema, depth: number): boolean {
    const { prefixItems = [], minItems, maxItems } = shape;
    return (
      isWithin(items.length, minItems, shape.items === false ? prefixItems.length : maxItems) &&
      items.every((item, index) => this.#fits(item, prefixItems[index] ?? restOf(shape), depth))
    );
  }

  #fitsHash(hash: Record<string, unknown>, shape: JsonSchema, depth: number): boolean {
    return (
      suitsHash(hash, shape) &&
      Object.keys(hash).every((key) => {
        const own = ownValue(shape.properties, key);
        if (!own && shape.additionalProperties === false) return false;
        return this.#fits(hash[key], own ?? restOf(shape), depth);
      })
    );
  }
}
