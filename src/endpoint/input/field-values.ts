/** Puts the fields of a query or a form together as lists and hashes, whose leaves are still text. */

import { isBlob, isHash } from '../../core/values/type-guards.js';
import { hasCollections } from '../../manifest/json-fields.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import {
  ownValue,
  preprocesses,
  presentShapes,
  restOf,
  typeOf,
} from '../../manifest/schema-reading.js';
import { isAllowed, reviveJson } from '../../manifest/values/leaves.js';
import { Text } from '../../manifest/values/text.js';
import { schemasAt } from '../../manifest/values/walk.js';
import { SyntaxProblem } from '../../text/json-syntax.js';
import type { Fields } from '../endpoint.types.js';
import { badBrackets, paramOfField, stepsOfField } from './field-names.js';
import { parseJsonField } from './parse-json.js';

export interface FieldRules {
  /** The schema of all the parameters. */
  readonly root: JsonSchema;
  readonly maxNesting: number | undefined;
  /** Whether a field that was left blank counts as absent. */
  readonly skipsBlanks: boolean;
}

type Shapes = readonly JsonSchema[];
type Values = readonly (string | Blob)[];

interface Field {
  readonly steps: readonly string[];
  readonly values: Values;
}

const INDEX = /^(0|[1-9]\d{0,8})$/;

const isArray = ({ type }: JsonSchema): boolean => type === 'array';

function shapesAt(shapes: Shapes, key: string | number, root: JsonSchema): Shapes {
  return schemasAt(shapes, key).flatMap((schema) => presentShapes(schema, root));
}

function elementsOf(shapes: Shapes, root: JsonSchema): Shapes {
  return shapes.filter(isArray).flatMap((list) => presentShapes(restOf(list), root));
}

/** A browser sends an input that was left empty, though only a string can be empty. */
function takesBlank(shape: JsonSchema): boolean {
  const isText = ['string', 'any'].includes(typeOf(shape)) && shape.format !== 'binary';
  return preprocesses(shape) || (isText && isAllowed('', shape));
}

/** Where a string is allowed beside a hash, JSON tells them apart. Undefined for any other text. */
function jsonBesideText(text: string, shapes: Shapes, { root, maxNesting }: FieldRules): unknown {
  const elements = elementsOf(shapes, root);
  const isNested = [...shapes, ...elements].some(({ type }) => type === 'object');
  if (!(isNested || elements.some(isArray)) || (shapes.length < 2 && elements.length < 2))
    return undefined;
  if (!/^(["[{\d-]|true$|false$)/.test(text)) return undefined;
  const json = parseJsonField(text, maxNesting);
  if (json instanceof SyntaxProblem) return undefined;
  const kind = Array.isArray(json) ? 'array' : isHash(json) && 'object';
  const fits = (shape: JsonSchema): boolean =>
    kind ? shape.type === kind : reviveJson(json, shape) !== undefined;
  return shapes.some(fits) ? json : undefined;
}

const partsOf = (values: Values): unknown[] =>
  values.map((value) => (isBlob(value) ? value : new Text(value)));

/** Beside hashes, each element of a list is JSON, so a string comes in quotes. */
function listOf(values: Values, shapes: Shapes, rules: FieldRules): unknown[] {
  const { root, maxNesting } = rules;
  if (!shapes.some((shape) => isArray(shape) && hasCollections(shape, root)))
    return partsOf(values);
  const elements = elementsOf(shapes, root);
  return values.map((value) => {
    if (isBlob(value)) return value;
    const unquoted = value.startsWith('"') && parseJsonField(value, maxNesting);
    if (typeof unquoted === 'string') return unquoted;
    return jsonBesideText(value, elements, rules) ?? new Text(value);
  });
}

/** A name is repeated for an array. An array whose elements are not strings may also be JSON. */
function plainValue(values: Values, shapes: Shapes, rules: FieldRules): unknown {
  const [only = ''] = values;
  if (values.length > 1) return listOf(values, shapes, rules);
  if (only === '' && rules.skipsBlanks && !shapes.some(takesBlank)) return undefined;
  const isList = shapes.every(isArray);
  if (isBlob(only)) return isList ? [only] : only;
  const text = new Text(only);
  if (shapes.some(preprocesses)) return text;
  const json = jsonBesideText(only, shapes, rules);
  if (json !== undefined) return json;
  const isJson =
    only.startsWith('[') && !elementsOf(shapes, rules.root).some((one) => typeOf(one) === 'string');
  return isList && !isJson ? listOf(values, shapes, rules) : text;
}

const groupByStep = (fields: readonly Field[], depth: number): Map<string | undefined, Field[]> =>
  Map.groupBy(fields, ({ steps }) => steps[depth]);

/** The value of fields that share their first `depth` steps. Undefined if all were left blank. */
function valueAt(
  fields: readonly Field[],
  depth: number,
  shapes: Shapes,
  rules: FieldRules,
): unknown {
  const groups = groupByStep(fields, depth);
  const isAppended = depth > 0 && groups.has('');
  if (isAppended || groups.has(undefined)) {
    if (fields.some(({ steps }) => steps[depth])) throw badBrackets(fields[0]?.steps[0] ?? '');
    const values = fields.flatMap((field) => field.values);
    const isBlank = values.length === 1 && values[0] === '';
    return isAppended && !(isBlank && plainValue(values, shapes, rules) === undefined)
      ? partsOf(values)
      : plainValue(values, shapes, rules);
  }
  const isList = shapes.some(isArray) && [...groups.keys()].every((key) => INDEX.test(key ?? ''));
  const entries = Array.from(groups, ([key = '', group]): [string, unknown] => {
    const inner = shapesAt(shapes, isList ? Number(key) : key, rules.root);
    return [key, valueAt(group, depth + 1, inner, rules)];
  }).filter(([, value]) => value !== undefined);
  if (entries.length === 0) return undefined;
  // `fromEntries` keeps a key named __proto__ as data, and puts indexes in order.
  const hash = Object.fromEntries(entries);
  // Indexes only give the order, so a large one costs nothing. A gap would shift a tuple's elements.
  const wouldShift =
    shapes.some(({ prefixItems }) => prefixItems) &&
    entries.some(([key]) => Number(key) >= entries.length);
  return isList && !wouldShift ? Object.values(hash) : hash;
}

/** A field of no parameter keeps its whole name. */
export function valueOfFields(fields: Fields, rules: FieldRules): unknown {
  const { root, maxNesting } = rules;
  const all = Array.from(fields, ([name, values]): Field => {
    const isDeclared = ownValue(root.properties, paramOfField(name)) ?? restOf(root);
    return { steps: isDeclared ? stepsOfField(name, maxNesting) : [name], values };
  });
  return valueAt(all, 0, [root], rules) ?? {};
}
