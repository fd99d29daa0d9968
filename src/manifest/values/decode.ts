/**
 * Turns what came from outside (argv, config, a query, JSON) into values of the declared types.
 * What cannot be read is passed on as it came, and validation then rejects it.
 */

import { BadRequest } from '../../core/errors/errors.js';
import { isHash, isMap, isSet } from '../../core/values/type-guards.js';
import { SyntaxProblem } from '../../text/json-syntax.js';
import type { JsonSchema } from '../manifest.types.js';
import { preprocesses, typeOf } from '../schema-reading.js';
import { ShapeChooser } from './choose-shape.js';
import { isList, type Parse, readText, reviveJson } from './leaves.js';
import { Text, withoutText } from './text.js';
import { type Path, type Visitor, walk } from './walk.js';

export interface Decoding {
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  /** Reads text that stands for an array or a hash, or else returns undefined or a `SyntaxProblem`. */
  readonly parse?: (text: string) => unknown;
  /** Told of each text that is not of the type, or of any of the types, declared. */
  readonly onUnreadable?: (path: Path, types: string[], text: string) => void;
}

const isPair = (item: unknown): item is [unknown, unknown] =>
  Array.isArray(item) && item.length === 2;

/** Where no set or map is declared, one that was given stays what it was. */
function collect(items: unknown[], type: string, given: unknown): unknown {
  const isUntyped = type === 'any';
  if (type === 'set' || (isUntyped && isSet(given))) return new Set(items);
  const wantsMap = type === 'map' || (isUntyped && isMap(given));
  return wantsMap && items.every(isPair) ? new Map(items) : items;
}

/** Names the parameter and the indexes below it. The keys of a hash may be secrets. */
function syntaxError([name = 'The value', ...rest]: Path, problem: SyntaxProblem): BadRequest {
  const indexes = rest.every((step) => typeof step === 'number') ? rest.join('.') : '';
  return new BadRequest(`${name}${indexes && ` (at ${indexes})`} ${problem.withoutQuote}.`);
}

/** Decodes JSON, in which any part may still be `Text`. A string in JSON is never a number or a boolean. */
export function decode(input: unknown, schema: JsonSchema, decoding: Decoding): unknown {
  const { root } = decoding;
  let parsed: Map<Text, unknown> | undefined;
  let chooser: ShapeChooser | undefined;
  let isInPreprocessed = false;
  const parse: Parse = (text) => {
    parsed ??= new Map();
    if (!parsed.has(text)) parsed.set(text, decoding.parse?.(text.source));
    return parsed.get(text);
  };

  const visit: Visitor = (given, { shapes, path }, descend) => {
    // The function of a `z.preprocess` gets text as it was sent, also inside a list or a hash.
    if (given instanceof Text && (isInPreprocessed || shapes.some(preprocesses))) {
      const others = isInPreprocessed ? [] : shapes.filter((shape) => !preprocesses(shape));
      const read = readText(given, others, parse);
      if (read === undefined) return given.untyped;
      if (!isList(read) && !isHash(read)) return read;
    }
    const value = given instanceof Text ? readText(given, shapes, parse) : given;
    if (isList(value) || isHash(value)) {
      const kind = isList(value) ? 'array' : 'object';
      const candidates = shapes.filter(({ type }) => type === kind);
      if (candidates.length > 1) chooser ??= new ShapeChooser(root, parse);
      const shape =
        (candidates.length > 1 ? chooser?.choose(value, candidates, path.length) : candidates[0]) ??
        {};
      const wasInPreprocessed = isInPreprocessed;
      isInPreprocessed ||= preprocesses(candidates.length > 0 ? shape : (shapes[0] ?? {}));
      const copy = descend(value, [shape]);
      isInPreprocessed = wasInPreprocessed;
      return Array.isArray(copy) ? collect(copy, typeOf(shape), value) : copy;
    }
    if (!(given instanceof Text))
      return shapes.map((one) => reviveJson(value, one)).find((one) => one !== undefined) ?? value;
    if (value !== undefined) return value;
    const problem = parsed?.get(given);
    if (problem instanceof SyntaxProblem && /^\s*[[{]/.test(given.source))
      throw syntaxError(path, problem);
    decoding.onUnreadable?.([...path], shapes.map(typeOf), given.source);
    return given.source;
  };
  return walk(input, schema, root, visit, withoutText);
}
