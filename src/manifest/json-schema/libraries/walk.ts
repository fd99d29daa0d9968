/** Walks a library's schema for its reader, and describes a shared or recursive part only once. */

import type { Library } from '../../../core/specs/libraries/library.types.js';
import { MAX_NESTING, MAX_PARTS } from '../../../core/specs/libraries/structure.js';
import type { Side } from '../../../core/specs/spec.types.js';
import { deepCopy } from '../../../core/values/deep-copy.js';
import type { JsonSchema, Unreadable } from '../../manifest.types.js';

export interface Walk<TPart> {
  readonly side: Side;
  /** The schema of a part, which may be a reference. */
  schemaOf(part: TPart | undefined): JsonSchema;
  /** Records what JSON Schema cannot say, so that a change to it shows in a diff. */
  note(...facts: string[]): void;
  /** Records that a part may hide a secret from the reader. Returns the schema of any value. */
  cannotRead(reason: Unreadable): JsonSchema;
}

/** Describes the schemas of one library. */
export interface Reader<TPart extends object = object> {
  readonly library: Library<TPart>;
  describe(part: TPart, walk: Walk<TPart>): JsonSchema;
  /** Whether a default stands in for a missing value. */
  hasDefault?(part: TPart): boolean;
  /** Whether the part is sure to refuse a missing value. */
  needsValue?(part: TPart): boolean;
}

/** A shared schema of up to this many parts reads better in place than as a reference. */
const MAX_REPEATED_PARTS = 24;

interface Usage {
  readonly parents: object[];
  isOpen: boolean;
  isRecursive?: boolean;
}

/** The first pass: finds which parts are shared or recursive. */
function survey(
  root: object,
  reader: Reader,
  { side, facts, gaps }: Destination,
): Map<object, Usage> {
  const usages = new Map<object, Usage>();
  const open: object[] = [];
  const walk: Walk<object> = {
    side,
    note(...noted) {
      for (const fact of noted) facts.add(fact);
    },
    cannotRead(reason) {
      gaps.add(reason);
      return {};
    },
    schemaOf(part) {
      if (!part) return {};
      if (open.length > MAX_NESTING || usages.size > MAX_PARTS) return walk.cannotRead('structure');
      const known = usages.get(part);
      const usage: Usage = known ?? { parents: [], isOpen: true };
      const parent = open.at(-1);
      if (parent) usage.parents.push(parent);
      if (known?.isOpen) known.isRecursive = true;
      if (known) return {};
      usages.set(part, usage);
      open.push(part);
      reader.describe(part, walk);
      if (reader.library.hidesMetadata?.(part)) gaps.add('version');
      open.pop();
      usage.isOpen = false;
      return {};
    },
  };
  walk.schemaOf(root);
  return usages;
}

export interface Destination {
  readonly side: Side;
  readonly definitions: Record<string, JsonSchema>;
  readonly facts: Set<string>;
  /** Why parts of the schema could not be read. */
  readonly gaps: Set<Unreadable>;
}

export function describeWith(reader: Reader, root: object, destination: Destination): JsonSchema {
  const { side, definitions } = destination;
  const usages = survey(root, reader, destination);
  const described = new Map<object, { schema: JsonSchema; size: number }>();
  const references = new Map<object, string>();
  let count = Object.keys(definitions).length;
  let size = 0;

  function define(part: object): string {
    do count++;
    while (`shape${count}` in definitions);
    references.set(part, `shape${count}`);
    definitions[`shape${count}`] = {};
    return `shape${count}`;
  }

  function describeOnce(part: object, { isRecursive, parents }: Usage): void {
    const before = size;
    let name = isRecursive ? define(part) : undefined;
    const schema = reader.describe(part, walk);
    if (parents.length > 1 && size - before > MAX_REPEATED_PARTS) name ??= define(part);
    if (name) definitions[name] = schema;
    described.set(part, { schema, size: name ? 1 : size - before + 1 });
    size = before;
  }

  const walk: Walk<object> = {
    side,
    note() {},
    cannotRead: () => ({}),
    schemaOf(part) {
      const usage = part && usages.get(part);
      if (!usage) return {};
      if (!described.has(part) && !references.has(part)) describeOnce(part, usage);
      const [name, known] = [references.get(part), described.get(part)];
      size += known?.size ?? 1;
      return name ? { $ref: `#/$defs/${name}` } : deepCopy(known?.schema ?? {});
    },
  };
  walk.schemaOf(root);
  return { ...described.get(root)?.schema };
}
