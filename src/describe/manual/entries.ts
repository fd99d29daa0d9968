/** Parameters and their nested keys, as lines of the manual. */

import { declaredForm } from '../../manifest/declared-form.js';
import type { JsonSchema, OptionsManifest, ParamManifest } from '../../manifest/manifest.types.js';
import { listedValues, optionsOf, resolve, restOf, typeOf } from '../../manifest/schema-reading.js';
import { say } from '../../text/language/say.js';
import { variantOf } from '../names/variants.js';
import { showValue } from './constraints.js';
import { factsOf, typeName, withAdvice } from './facts.js';
import type { NamedType } from './named-types.js';
import { rowOf } from './type-names.js';
import type { Wording } from './wording.js';

/** One line of a list, such as `one: required, integer`, with what belongs under it. */
export interface Entry {
  readonly term: string;
  readonly facts: string;
  /** The named types that the facts mention. */
  readonly types?: readonly NamedType[] | undefined;
  readonly description?: string | undefined;
  readonly entries?: readonly Entry[] | undefined;
}

/** What a manual says of a value, whatever its line is called. */
export type ValueEntry = Omit<Entry, 'term'>;

/** The line that others are under. */
type Line = Pick<Entry, 'term' | 'types'>;

/** Writes the lines of one parameter, result or type. */
class EntryWriter {
  readonly #root: JsonSchema;
  readonly #wording: Wording;
  readonly #byName: Wording;
  /** Each `$ref` is written out once, which also ends a recursion. This holds the line that it was under. */
  readonly #shown = new Map<string, string>();
  /** The `$ref`s that are being written out, outermost first. */
  readonly #open: string[] = [];
  /** The named types that are being written out. Inside itself, a type has only its name. */
  readonly #openTypes = new Set<NamedType>();

  constructor(root: JsonSchema, wording: Wording) {
    this.#root = root;
    this.#wording = wording;
    this.#byName = wording.expands ? { ...wording, expands: false } : wording;
  }

  /** The description of a use, unless that only repeats its type's. */
  #describe(schema: JsonSchema, description: string | undefined): string | undefined {
    const { types } = typeName(schema, this.#root, this.#byName);
    return types.some((type) => type.description === description) ? undefined : description;
  }

  value(term: string, schema: JsonSchema, description = schema.description): ValueEntry {
    const { types } = typeName(schema, this.#root, this.#wording);
    return {
      facts: factsOf(schema, this.#root, this.#wording).join(', '),
      types,
      description: this.#wording.expands ? description : this.#describe(schema, description),
      entries: this.#inside(schema, { term, types }),
    };
  }

  key(
    key: OptionsManifest & Pick<ParamManifest, 'name' | 'required' | 'schema' | 'description'>,
  ): Entry {
    const { name: term, required, schema, secret, description, deprecated } = key;
    if (typeOf(schema) === 'never') return { term, facts: say('forbidden'), description };
    const value = this.value(term, schema, description);
    const facts = [
      say(required ? 'required' : 'optional'),
      value.facts,
      secret && say('secret'),
      deprecated !== undefined && say('deprecated'),
    ];
    return {
      ...value,
      description: withAdvice(value.description, deprecated),
      term,
      facts: facts.filter(Boolean).join(', '),
    };
  }

  /** The lines under a value, looking through arrays, unions and references. */
  #inside(given: JsonSchema, line: Line, tag?: string): Entry[] {
    const named = this.#wording.types?.of(given);
    if (!named) return this.#follow(given, line, tag);
    if (!this.#wording.expands)
      return line.types?.includes(named) ? [] : [{ term: '…', facts: named.name, types: [named] }];
    if (this.#openTypes.has(named)) return [];
    this.#openTypes.add(named);
    const entries = this.#follow(given, line, tag);
    this.#openTypes.delete(named);
    return entries;
  }

  #follow(given: JsonSchema, line: Line, tag?: string): Entry[] {
    const { $ref } = declaredForm(given);
    if ($ref === undefined) return this.#parts(resolve(given, this.#root), line, tag);
    const earlier = this.#shown.get($ref);
    if (earlier !== undefined) {
      const isNearest = this.#open.at(-1) === $ref || this.#shown.size === 1;
      const facts = isNearest ? say('the same shape again') : say('the same shape as {0}', earlier);
      return [{ term: '…', facts }];
    }
    this.#shown.set($ref, line.term);
    this.#open.push($ref);
    const entries = this.#parts(resolve(given, this.#root), line, tag);
    this.#open.pop();
    return entries;
  }

  /** `tag` is the key that the line of a variant's branch has shown already. */
  #parts(schema: JsonSchema, line: Line, tag?: string): Entry[] {
    const inner = (child: JsonSchema | undefined): Entry[] =>
      child ? this.#inside(child, line) : [];
    if (schema['x-table']) return inner(rowOf(schema, this.#root));
    const part = (term: string, child: JsonSchema): Entry[] => {
      const [description, entries] = [this.#describe(child, child.description), inner(child)];
      return description || entries.length > 0 ? [{ term, facts: '', description, entries }] : [];
    };
    const required = new Set(schema.required);
    const keys = Object.entries(schema.properties ?? {})
      .filter(([name, key]) => name !== tag || key.description)
      .map(([name, key]) =>
        this.key({
          name,
          required: required.has(name),
          schema: key,
          ...resolve(key, this.#root)['x-options'],
        }),
      );
    const rest = restOf(schema);
    return [
      ...keys,
      ...(this.#branches(schema) ?? this.#options(schema, part)),
      ...(schema.prefixItems ?? []).flatMap((item, index) => part(say('element {0}', index), item)),
      ...(schema.allOf ?? []).flatMap(inner),
      ...(rest && this.#describe(rest, rest.description)
        ? part(say('each one'), rest)
        : inner(rest)),
    ];
  }

  /** The branches of a variant, each under its tag, such as `kind = card`. */
  #branches(schema: JsonSchema): Entry[] | undefined {
    const variant = variantOf(schema, this.#root, () => true);
    return variant?.options.map(({ schema: branch, tags }) => {
      const term = `${variant.key} = ${tags.map(showValue).join(' | ')}`;
      const { text, types } = typeName(branch, this.#root, this.#wording);
      const entries = this.#inside(branch, { term, types }, variant.key);
      const isNamed = this.#wording.types?.of(branch);
      const facts = isNamed ? text : entries.length > 0 ? '' : say('no other keys');
      return {
        term,
        facts,
        types,
        description: this.#describe(branch, branch.description),
        entries,
      };
    });
  }

  /** The options of any other union that have keys or a description. A choice is under its value. */
  #options(schema: JsonSchema, part: (term: string, child: JsonSchema) => Entry[]): Entry[] {
    const options = (optionsOf(schema) ?? []).flatMap((option) => {
      const values = listedValues(resolve(option, this.#root))?.map(showValue).join(' | ');
      // The options of a list of types are copies of the schema, with its description.
      return part(values ?? '', schema.type ? { ...option, description: '' } : option);
    });
    const [first] = options;
    if (options.length === 1 && !first?.term && !first?.description)
      return [...(first?.entries ?? [])];
    return options.map((one) => ({
      ...one,
      term: one.term || say(one === first ? 'either' : 'or'),
    }));
  }
}

export function paramEntry(param: ParamManifest, wording: Wording): Entry {
  return new EntryWriter(param.schema, wording).key(param);
}

/** A result, the data of an error, or the definition of a type. */
export function valueEntry(
  term: string,
  schema: JsonSchema,
  wording: Wording,
  root = schema,
): ValueEntry {
  return new EntryWriter(root, wording).value(term, schema);
}
