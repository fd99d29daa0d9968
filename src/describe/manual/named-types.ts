/** The schemas that a manual shows by name. They are OpenAPI's components, under the same names. */
import { splitDefault } from '../../manifest/json-schema/default-keywords.js';
import type { JsonSchema, Manifest } from '../../manifest/manifest.types.js';
import { resolve } from '../../manifest/schema-reading.js';
import { UniqueNames } from '../names/identifiers.js';
import { findNamedSchemas, type NamedSchema, sourcesOf } from '../names/named.js';

export interface NamedType {
  readonly name: string;
  /** The type itself, as a copy that has no name and no default. */
  readonly body: JsonSchema;
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  readonly description: string | undefined;
}

/** A use may have a description of its own. That of the type is the one that most uses have. */
function commonDescription({ uses }: NamedSchema): string | undefined {
  const counts = new Map<string | undefined, number>();
  // The description of a whole parameter has moved out of its schema, so such a use has no vote.
  for (const { description } of uses.filter((use) => !use.isParameter))
    counts.set(description, (counts.get(description) ?? 0) + 1);
  const [first, second] = [...counts].sort(([, left], [, right]) => right - left);
  return first?.[1] === second?.[1] ? undefined : first?.[0];
}

export class NamedTypes {
  readonly #byUse = new Map<JsonSchema, NamedType>();
  readonly #byName = new Map<string, NamedType>();

  constructor(manifest: Manifest) {
    for (const [use, named] of findNamedSchemas(sourcesOf(manifest), new UniqueNames())) {
      const { name, source } = named;
      let type = this.#byName.get(name);
      if (!type) {
        const [, body] = splitDefault(resolve(use, source.root));
        type = { name, body, root: source.root, description: commonDescription(named) };
        this.#byName.set(name, type);
      }
      this.#byUse.set(use, type);
    }
  }

  /** The type that a schema of the manifest stands for, if it has a name. */
  of(schema: JsonSchema): NamedType | undefined {
    return this.#byUse.get(schema);
  }

  find(name: string): NamedType | undefined {
    return this.#byName.get(name);
  }

  get all(): NamedType[] {
    return sortByName(this.#byName.values());
  }
}

export function sortByName(types: Iterable<NamedType>): NamedType[] {
  return [...types].sort((left, right) => (left.name < right.name ? -1 : 1));
}
