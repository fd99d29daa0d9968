/** Writes a manifest's schemas for OpenAPI, and collects those that go under `components.schemas`. */

import type { JsonSchema, Manifest } from '../../../manifest/manifest.types.js';
import { targetOf } from '../../../manifest/schema-reading.js';
import { mapSubschemas } from '../../../manifest/subschemas.js';
import { toIdentifier, UniqueNames } from '../../names/identifiers.js';
import {
  findNamedSchemas,
  type NamedSchema,
  type Source,
  sourcesOf,
  splitUse,
} from '../../names/named.js';
import { ownKeywords, unwrap } from '../../names/unwrap.js';
import { type Variant, variantOf } from '../../names/variants.js';
import { withBase64, withKnownKeywords } from './keywords.js';
import { problemSchema } from './problem.js';

const BASE = '#/components/schemas/';

const isJsonValue = (option: JsonSchema): boolean => option['x-type'] !== 'undefined';

interface Scope {
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  /** What generated names start with. */
  readonly place: string;
}

/** The description and the examples belong to the component if no use has others. */
function sharedAnnotations({ uses }: NamedSchema): JsonSchema {
  const agreed = (['description', 'examples'] as const).flatMap((keyword) => {
    const values = uses.map((use) => use[keyword]).filter((value) => value !== undefined);
    const isAgreed = new Set(values.map((value) => JSON.stringify(value))).size === 1;
    return isAgreed ? [[keyword, values[0]]] : [];
  });
  return Object.fromEntries(agreed);
}

export class Components {
  /** One for the document, in its language. */
  readonly problem = problemSchema();
  /** Only what something refers to. */
  readonly schemas = new Map<string, JsonSchema>();
  readonly #names = new UniqueNames();
  readonly #named: Map<JsonSchema, NamedSchema>;
  readonly #sources: Map<JsonSchema, Source>;
  readonly #generated = new Map<JsonSchema, string>();
  readonly #annotations = new Map<NamedSchema, JsonSchema>();

  constructor(manifest: Manifest) {
    const sources = sourcesOf(manifest);
    this.#sources = new Map(sources.map((source) => [source.root, source]));
    this.#named = findNamedSchemas(sources, this.#names);
  }

  /** A schema of the manifest, or a part of `root`, as it is written where it is used. */
  write(schema: JsonSchema, root = schema): JsonSchema {
    return this.#write(schema, this.#sources.get(root) ?? { root, place: 'Schema' });
  }

  /** A reference to a schema that many operations share. Its own title wins over `name`. */
  share(schema: JsonSchema, name: string): JsonSchema {
    return { $ref: this.#refer(schema, name, { root: schema, place: name }) };
  }

  #write(given: JsonSchema, scope: Scope): JsonSchema {
    const named = this.#named.get(given);
    if (!named) return this.#writeInline(ownKeywords(given), scope);
    const $ref = this.#referToNamed(named);
    const shared = this.#annotations.get(named) ?? {};
    const [use] = splitUse(unwrap(given, scope.root));
    return { $ref, ...Object.fromEntries(Object.entries(use).filter(([key]) => !(key in shared))) };
  }

  #writeInline(given: JsonSchema, scope: Scope): JsonSchema {
    const options = given['x-lenient'] ? undefined : given.anyOf?.filter(isJsonValue);
    if (!options?.length || options.length === given.anyOf?.length)
      return this.#writeKeywords(given, scope);
    // To a validator, an option for `undefined` would allow any value.
    const written = this.#writeKeywords({ ...given, anyOf: options }, scope);
    const { anyOf: [only, other] = [], ...own } = written;
    const canMerge = only && !other && Object.keys(only).every((keyword) => !(keyword in own));
    return canMerge ? { ...only, ...own } : written;
  }

  #writeKeywords(schema: JsonSchema, scope: Scope): JsonSchema {
    const variant = variantOf(schema, scope.root);
    const { anyOf, oneOf, ...withoutOptions } = schema;
    const written = mapSubschemas(
      withKnownKeywords(withBase64(variant ? withoutOptions : schema)),
      (inner) => this.#write(inner, scope),
    );
    const target = targetOf(schema, scope.root);
    if (target) {
      const name = `${scope.place}.${toIdentifier(schema.$ref?.split('/').at(-1) ?? '')}`;
      written.$ref = this.#refer(target, name, scope);
    }
    return variant ? { ...written, ...this.#writeVariant(variant, scope) } : written;
  }

  /** A discriminator can map only to components, so each option becomes one. */
  #writeVariant({ key, options }: Variant, scope: Scope): JsonSchema {
    const references = options.map(({ schema, tags }) => {
      const place = `${scope.place}.${toIdentifier(String(tags[0]))}`;
      return { tags, $ref: this.#refer(schema, place, { ...scope, place }) };
    });
    const mapping = references.flatMap(({ tags, $ref }) => tags.map((tag) => [tag, $ref]));
    return {
      oneOf: references.map(({ $ref }) => ({ $ref })),
      ...{ discriminator: { propertyName: key, mapping: Object.fromEntries(mapping) } },
    };
  }

  /** Makes a component of a schema, once, and returns the reference to it. */
  #refer(schema: JsonSchema, wish: string, scope: Scope): string {
    const named = this.#named.get(schema);
    if (named) return this.#referToNamed(named);
    let name = this.#generated.get(schema);
    if (name === undefined) {
      name = this.#names.claim(wish);
      this.#generated.set(schema, name); // first, since the schema may refer to itself
      this.schemas.set(name, this.#writeInline(unwrap(schema, scope.root), scope));
    }
    return BASE + name;
  }

  #referToNamed(named: NamedSchema): string {
    const { name, body, source } = named;
    if (!this.#annotations.has(named)) {
      const annotations = sharedAnnotations(named);
      this.#annotations.set(named, annotations); // first, since the schema may refer to itself
      const scope = { root: source.root, place: name };
      this.schemas.set(name, this.#writeInline({ ...body, ...annotations }, scope));
    }
    return BASE + name;
  }
}
