/**
 * A Zod 4 schema that has none of its author's functions gets a valibot twin, which the compiler can
 * take. The twin only accepts: whatever it refuses goes to Zod. It imitates the structure alone,
 * and runs Zod's own code for each check.
 */

import * as v from 'valibot';
import { isSet, propertyOf } from '../../values/type-guards.js';
import { addIssue, type Node, pipeOf } from '../node.js';
import { warnOfSlowPath } from '../slow-path-warning.js';
import { ZOD4, type Zod4Schema } from './zod4.js';

/** The last minor version of Zod 4 that the twins have been compared with. */
const KNOWN_MINOR = 7;

const BUILT_IN_CHECKS =
  /^(less_than|greater_than|multiple_of|number_format|(min|max)_length|length_equals|string_format)$/;

/** The type of a node whose `check` is one of Zod's. Only compiled code can pass it. */
export const ZOD_CHECK = 'zod_check';

/** Undefined for a schema that has no twin, and for one that is being read, so that a recursive one gets none. */
const twins = new WeakMap<Zod4Schema, Node | undefined>();

function objectTwin({ _zod: { def } }: Zod4Schema): unknown {
  const { shape = {}, catchall } = def;
  const entries = Object.entries(shape).map(([key, part]) => [key, twinOfPart(part)]);
  if (entries.some(([, twin]) => !twin) || Object.getOwnPropertySymbols(shape).length > 0)
    return undefined;
  if (catchall && catchall._zod.def.type !== 'never') return undefined;
  const twinShape = Object.fromEntries(entries);
  return catchall ? v.strictObject(twinShape) : v.object(twinShape);
}

function around(wrap: (inner: never) => unknown, part: Zod4Schema | undefined): unknown {
  const inner = part && twinOfPart(part);
  return inner && wrap(inner as never); // a node is a valibot schema
}

const choiceTwin = ({ _zod }: Zod4Schema): unknown =>
  _zod.values && v.picklist([..._zod.values] as string[]); // or any other primitives

/** By the type of the schema. */
const STRUCTURES: Readonly<Record<string, (schema: Zod4Schema) => unknown>> = {
  string: () => v.string(),
  number: () => v.pipe(v.number(), v.finite()),
  boolean: () => v.boolean(),
  date: () => v.date(),
  enum: choiceTwin,
  literal: choiceTwin,
  object: objectTwin,
  array: ({ _zod }) => around(v.array, _zod.def.element),
  optional: ({ _zod }) => around(v.optional, _zod.def.innerType),
  nullable: ({ _zod }) => around(v.nullable, _zod.def.innerType),
};

/** Such a schema has the type of a plain one, but parses in another way. */
function isSpecial({ _zod }: Zod4Schema): boolean {
  const traits = propertyOf(_zod, 'traits');
  return (
    !_zod.version ||
    !isSet(traits) ||
    [...traits].some((name) => !/^[$_]?Zod/.test(String(name)) || name === '$ZodExactOptional') ||
    Boolean(_zod.def.coerce || propertyOf(_zod.bag, 'validator'))
  );
}

function checkNode({ _zod }: Zod4Schema): Node | undefined {
  const check = propertyOf(_zod, 'check');
  if (!BUILT_IN_CHECKS.test(_zod.def.check ?? '') || _zod.def.fn || typeof check !== 'function')
    return undefined;
  return {
    kind: 'validation',
    type: ZOD_CHECK,
    check,
    '~run': (dataset) => addIssue(dataset, { kind: 'validation', type: ZOD_CHECK }),
  };
}

function createTwin(schema: Zod4Schema): Node | undefined {
  if (!ZOD4.rootOf(schema) || isSpecial(schema)) return undefined;
  const { type = '', check, checks = [] } = schema._zod.def;
  const structure = Object.hasOwn(STRUCTURES, type) && STRUCTURES[type]?.(schema);
  // A format, such as `z.email()`, is both a schema and its own first check.
  const actions = [...(check ? [schema] : []), ...checks].map(checkNode);
  if (!structure || !actions.every((action) => action !== undefined)) return undefined;
  const node = structure as Node; // each of STRUCTURES makes one
  if (actions.length === 0) return node;
  return /^(string|number|array)$/.test(type) ? pipeOf([node, ...actions]) : undefined;
}

function twinOfPart(schema: Zod4Schema): Node | undefined {
  if (!twins.has(schema)) twins.set(schema, undefined).set(schema, createTwin(schema));
  return twins.get(schema);
}

function uncheckedTwinOf(schema: Zod4Schema): Node | undefined {
  try {
    return twinOfPart(schema);
  } catch {
    return undefined; // a getter in a shape names a schema that is declared later
  }
}

const unknownVersions = new WeakMap<Zod4Schema, string | undefined>();

/** The version of a part that a later Zod made. The schema must have a twin, and so no cycle. */
function unknownVersionIn(schema: Zod4Schema): string | undefined {
  if (!unknownVersions.has(schema)) {
    const { major, minor } = schema._zod.version ?? {};
    const isKnown = major === 4 && Number(minor) <= KNOWN_MINOR;
    const found = isKnown
      ? ZOD4.childrenOf(schema).map((part) => part && unknownVersionIn(part))
      : [`${major}.${minor}`];
    unknownVersions.set(schema, found.find(Boolean));
  }
  return unknownVersions.get(schema);
}

export function twinOf(spec: object): Node | undefined {
  const schema = ZOD4.rootOf(spec);
  const twin = schema && uncheckedTwinOf(schema);
  return twin && !unknownVersionIn(schema) ? twin : undefined;
}

/** Warns if nothing but the version of Zod keeps a schema from being compiled. */
export function warnOfLaterZod(spec: object): void {
  const schema = ZOD4.rootOf(spec);
  const version = schema && uncheckedTwinOf(schema) && unknownVersionIn(schema);
  if (!version) return;
  warnOfSlowPath(
    'Zod',
    `Zod ${version} is later than the versions that are compiled, 4.0 to 4.${KNOWN_MINOR}`,
    `update mcbain, or install zod@4.${KNOWN_MINOR}`,
  );
}
