/** The TypeScript type of each schema of a manifest, as a value in code. The client derives its JSON form. */
import { asKeywords, declaredForm } from '../../manifest/declared-form.js';
import type { Json, JsonSchema, Manifest } from '../../manifest/manifest.types.js';
import {
  alternativesOf,
  branchesOf,
  choicesOf,
  listedValues,
  optionsOf,
  resolve,
  targetOf,
  typeOf,
} from '../../manifest/schema-reading.js';
import { bytesKindOf, isByteStream } from '../../manifest/values/bytes.js';
import { decode } from '../../manifest/values/decode.js';
import { reviveJson } from '../../manifest/values/leaves.js';
import { keyOf, literalOf } from '../examples/source.js';
import { NamedTypes } from '../manual/named-types.js';
import { sourcesOf } from '../names/named.js';
import { TYPESCRIPT_WORDS } from '../names/typescript-words.js';
import { unwrap } from '../names/unwrap.js';
import { Scope } from './scope.js';
import {
  grouped,
  intersection,
  jsDoc,
  objectOf,
  type TypeText,
  UNDEFINED,
  UNKNOWN,
  union,
} from './syntax.js';

/** Where a schema stands. */
export interface Place {
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  /** Only a caller makes such a value, so its arrays may be readonly. */
  readonly isGiven?: boolean;
}

/** A parameter, or a key of an object. */
export interface Key {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly required: boolean;
  readonly description?: string | undefined;
  readonly deprecated?: string | undefined;
}

interface Declaration {
  readonly schema: JsonSchema;
  readonly root: JsonSchema;
  readonly description: string | undefined;
}

/** The types that one word of TypeScript says. Any other that has no parts is `unknown`. */
const LEAVES = new Set(
  'string number integer boolean null bigint undefined never date file blob bytes'.split(' '),
);

const OTHER_KEYS = '[key: string]: unknown';

export class SchemaTypes {
  readonly scope: Scope;
  readonly #named: NamedTypes;
  /** Such as `posts.create.result`, for each schema that may hold `$defs`. */
  readonly #places: ReadonlyMap<JsonSchema, string>;
  /** The names of the recursive and shared schemas that have no title. */
  readonly #untitled = new Map<JsonSchema, string>();
  readonly #declarations = new Map<string, Declaration>();
  readonly #loops = new Map<JsonSchema, boolean>();

  constructor(manifest: Manifest) {
    this.#named = new NamedTypes(manifest);
    this.#places = new Map(sourcesOf(manifest).map(({ root, place }) => [root, place]));
    this.scope = new Scope(this.#named.all.map(({ name }) => name));
  }

  /** The type of a schema, by name if it has one. */
  of(given: JsonSchema | boolean, place: Place): TypeText {
    const schema = asKeywords(given);
    const named = this.#named.of(schema);
    if (!named) return this.#writtenOut(schema, place);
    return this.#declare(this.scope.nameOf(named.name), schema, place, named.description);
  }

  /** A member of an object type, with its JSDoc. */
  member({ name, schema, required, description, deprecated }: Key, place: Place): string {
    const { default: value, 'x-options': options, ...told } = resolve(schema, place.root);
    const comment = jsDoc(description ?? told.description, [
      ['default', value === undefined ? undefined : literalOf(decode(value, schema, place))],
      ['deprecated', deprecated ?? options?.deprecated],
    ]);
    const type = this.of(schema, place);
    return `${comment}${keyOf(name)}${required ? `: ${type.text}` : `?: ${union([type, UNDEFINED]).text}`}`;
  }

  /** An object with these members, whose other keys are of the type `others`. */
  object(members: readonly string[], others: TypeText | undefined): TypeText {
    if (!others) return objectOf(members);
    if (others === UNKNOWN) return objectOf([...members, OTHER_KEYS]);
    // In one object, each member would have to fit the index signature.
    const rest = objectOf([`[key: string]: ${others.text}`]);
    return members.length > 0 ? intersection([objectOf(members), rest]) : rest;
  }

  /** The declaration of each type that has been used by name, in the order of their names. */
  declarations(): string[] {
    const written: [name: string, text: string][] = [];
    // Writing one may add others, which the loop then reaches.
    for (const [name, { schema, root, description }] of this.#declarations) {
      const { text, kind } = this.#writtenOut(unwrap(schema, root), { root });
      const declared = kind === 'object' ? `interface ${name} ${text}` : `type ${name} = ${text};`;
      written.push([name, `${jsDoc(description)}export ${declared}`]);
    }
    return written.sort(([left], [right]) => (left < right ? -1 : 1)).map(([, text]) => text);
  }

  #declare(name: string, schema: JsonSchema, { root }: Place, description?: string): TypeText {
    if (!this.#declarations.has(name)) this.#declarations.set(name, { schema, root, description });
    return { text: name };
  }

  #referred(reference: JsonSchema, place: Place): TypeText {
    const target = targetOf(reference, place.root);
    if (!target) return UNKNOWN;
    if (this.#named.of(target)) return this.of(target, place);
    const name =
      this.#untitled.get(target) ??
      this.scope.claim(
        `${this.#places.get(place.root) ?? 'other'}.${reference.$ref?.split('/').at(-1)}`,
      );
    this.#untitled.set(target, name);
    return this.#declare(name, target, place, target.description);
  }

  #writtenOut(published: JsonSchema, place: Place): TypeText {
    if (published['x-lenient']) {
      // A second option of `null` is how JSON writes an element that is `undefined`.
      const [declared = {}, other] = published.anyOf ?? [];
      return union([this.of(declared, place), ...(other?.type === 'null' ? [UNDEFINED] : [])]);
    }
    // A key that JSON may leave out is optional, so `required` counts as it is published.
    const schema = { ...declaredForm(published), required: published.required ?? [] };
    const type = this.#shape(schema, place);
    return schema['x-nullish'] ? union([type, { text: 'null' }]) : type;
  }

  /** Whether it leads to a type that contains itself with no object or array in between, which TypeScript refuses. */
  #hasLoop(given: JsonSchema, root: JsonSchema): boolean {
    const known = this.#loops.get(given);
    if (known !== undefined) return known;
    this.#loops.set(given, true); // the answer if it is met again on the way
    const schema = asKeywords(given);
    const target = schema.$ref === undefined ? undefined : targetOf(schema, root);
    const parts = [target, branchesOf(schema), schema.allOf].flatMap((part) => part ?? []);
    const hasLoop = parts.some((part) => this.#hasLoop(part, root));
    this.#loops.set(given, hasLoop);
    return hasLoop;
  }

  #shape(whole: JsonSchema, place: Place): TypeText {
    const { allOf, ...schema } = whole;
    const all = (schemas: JsonSchema[]): TypeText[] => schemas.map((one) => this.of(one, place));
    if (this.#hasLoop(whole, place.root)) return union(all(alternativesOf(whole, place.root)));
    if (allOf) return intersection([this.#shape(schema, place), ...all(allOf)]);
    if (schema.$ref !== undefined) return this.#referred(schema, place);
    if (isByteStream(schema)) return { text: this.scope.global('ReadableStream') };
    const type = bytesKindOf(schema) ?? typeOf(schema);
    const literal = (value: Json): TypeText => ({
      text: literalOf(type === 'bigint' ? reviveJson(value, schema) : value),
    });
    const values = type === 'date' ? undefined : listedValues(schema);
    if (values) return union(values.map(literal));
    const options = optionsOf(schema);
    if (options) return union(all(options));
    if (type === 'hash') return this.#hash(schema, place);
    if (type === 'array') return this.#array(schema, place);
    if (type === 'set' || type === 'map') return this.#collection(type, schema, place);
    if (!LEAVES.has(type)) return UNKNOWN;
    return { text: this.scope.global(TYPESCRIPT_WORDS.get(type) ?? type) };
  }

  #hash(schema: JsonSchema, place: Place): TypeText {
    const { properties, propertyNames, additionalProperties: others = !properties } = schema;
    const required = new Set(schema.required);
    const rest = others === false ? undefined : this.of(others, place);
    const keys = !properties && propertyNames && choicesOf(propertyNames, place.root);
    if (keys && rest && keys.every((key) => typeof key === 'string')) {
      const mark = keys.every((key) => required.has(key)) ? '' : '?';
      return { text: `{ [key in ${this.of(propertyNames, place).text}]${mark}: ${rest.text} }` };
    }
    const members = Object.entries(properties ?? {}).map(([name, key]) =>
      this.member({ name, schema: key, required: required.has(name) }, place),
    );
    return this.object(members, rest);
  }

  #array(schema: JsonSchema, place: Place): TypeText {
    const { prefixItems = [], items = prefixItems.length === 0, minItems = 0 } = schema;
    const rest = items === false ? [] : [`${grouped(this.of(items, place))}[]`];
    const elements = prefixItems.map((item, index) => {
      const type = this.of(item, place);
      return index < minItems ? type.text : `${grouped(type)}?`;
    });
    const text =
      (elements.length === 0 && rest[0]) ||
      `[${[...elements, ...rest.map((list) => `...${list}`)].join(', ')}]`;
    return place.isGiven ? { text: `readonly ${text}`, kind: 'compound' } : { text };
  }

  /** A manifest has a set as a list, and a map as a list of pairs. */
  #collection(type: 'set' | 'map', { items = true }: JsonSchema, place: Place): TypeText {
    const [key = true, value = true] = resolve(asKeywords(items), place.root).prefixItems ?? [];
    const parts = (type === 'set' ? [items] : [key, value]).map((one) => this.of(one, place).text);
    return { text: `${this.scope.global(type === 'set' ? 'Set' : 'Map')}<${parts.join(', ')}>` };
  }
}
