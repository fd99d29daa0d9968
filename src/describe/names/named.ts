/** Finds the schemas that have an id or a title, and gives each different one a name of its own. */

import { compact } from '../../manifest/compact.js';
import { withNull } from '../../manifest/declared-form.js';
import { splitDefault } from '../../manifest/json-schema/default-keywords.js';
import { allMethods } from '../../manifest/lookup.js';
import type { JsonSchema, Manifest } from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { targetOf } from '../../manifest/schema-reading.js';
import { mapSubschemas, subschemasOf } from '../../manifest/subschemas.js';
import { toIdentifier, type UniqueNames } from './identifiers.js';
import { unwrap } from './unwrap.js';

/** A parameter, a result or the data of an error. */
export interface Source {
  readonly root: JsonSchema;
  readonly side: 'input' | 'output';
  /** Such as `posts.create.result`. Generated names start with it, so other methods cannot move them. */
  readonly place: string;
}

export interface NamedSchema {
  name: string;
  readonly body: JsonSchema;
  /** The body's own keywords as text, which tells most namesakes apart quickly. */
  readonly outline: string;
  /** Where it was first found. */
  readonly source: Source;
  /** What each use says beside the body. */
  readonly uses: (JsonSchema & { readonly isParameter: boolean })[];
}

export function sourcesOf(manifest: Manifest): Source[] {
  const source = (side: Source['side'], place: string, root?: JsonSchema): Source[] =>
    root ? [{ side, place: toIdentifier(place), root }] : [];
  const ofMethods = allMethods(manifest).flatMap((method) => {
    const { fullName, returns, errors = [] } = method;
    return [
      ...source('output', `${fullName}.result`, returns),
      ...errors.flatMap(({ code, data }) => source('output', `${fullName}.${code}`, data)),
      ...paramsOf(method).flatMap(({ name, schema }) =>
        source('input', `${fullName}.${name}`, schema),
      ),
    ];
  });
  return [...source('output', 'RouteError', manifest.routeErrors?.schema), ...ofMethods];
}

/** Splits off what may differ from one use of a schema to the next. */
export function splitUse(schema: JsonSchema): [use: JsonSchema, body: JsonSchema] {
  const [defaults, { description, examples, 'x-options': options, ...body }] = splitDefault(schema);
  return [compact({ description, examples, ...defaults, 'x-options': options }), withNull(body)];
}

/** A schema's own keywords as text, and the schemas inside it. */
function outlineOf(schema: JsonSchema, root: JsonSchema): [text: string, parts: JsonSchema[]] {
  const { $ref, ...own } = schema;
  const parts = $ref === undefined ? [] : [targetOf(schema, root) ?? {}];
  const sorted = Object.entries(own).sort(([left], [right]) => (left < right ? -1 : 1));
  const outline = mapSubschemas(Object.fromEntries(sorted), (inner) => parts.push(inner));
  return [JSON.stringify([outline, parts.length]), parts];
}

/** Whether two schemas say the same, inline or behind references. A pair that recurs counts as equal. */
function isSameBody(known: NamedSchema, body: JsonSchema, root: JsonSchema): boolean {
  const knownRoot = known.source.root;
  const met = new Map<JsonSchema, Set<JsonSchema>>();
  function compare(left: JsonSchema, right: JsonSchema): boolean {
    const [[text, parts], [otherText, others]] = [
      outlineOf(left, knownRoot),
      outlineOf(right, root),
    ];
    return (
      text === otherText && parts.every((part, index) => compareOnce(part, others[index] ?? {}))
    );
  }
  function compareOnce(left: JsonSchema, right: JsonSchema): boolean {
    const partners = met.get(left) ?? new Set();
    if (partners.has(right)) return true;
    met.set(left, partners.add(right));
    return compare(unwrap(left, knownRoot), unwrap(right, root));
  }
  return compare(known.body, body);
}

/** The schemas that share a title. The first has taken the title itself. */
function nameNamesakes([first, ...others]: NamedSchema[], title: string, names: UniqueNames): void {
  for (const other of others) {
    const byPlace = `${title}.${other.source.place}`;
    other.name =
      other.source.side === first?.source.side
        ? names.claim(byPlace)
        : names.claim(`${title}Input`, byPlace);
  }
}

/** Maps each use of a named schema to its component. Of namesakes, the first output keeps the name. */
export function findNamedSchemas(
  sources: readonly Source[],
  names: UniqueNames,
): Map<JsonSchema, NamedSchema> {
  const byUse = new Map<JsonSchema, NamedSchema>();
  const byTitle = new Map<string, NamedSchema[]>();
  function visit(given: JsonSchema, source: Source): void {
    const schema = unwrap(given, source.root);
    const label = schema['x-id'] || schema.title;
    if (label && typeof label === 'string') {
      const [use, body] = splitUse(schema);
      const title = toIdentifier(label);
      const namesakes = byTitle.get(title) ?? [];
      byTitle.set(title, namesakes);
      const [outline] = outlineOf(body, source.root);
      let named = namesakes.find(
        (known) => known.outline === outline && isSameBody(known, body, source.root),
      );
      if (!named) {
        named = {
          name: namesakes.length === 0 ? names.claim(title) : '',
          body,
          outline,
          source,
          uses: [],
        };
        namesakes.push(named);
      }
      named.uses.push({ ...use, isParameter: source.side === 'input' && given === source.root });
      byUse.set(given, named);
    }
    for (const inner of subschemasOf(given)) visit(inner, source);
  }
  for (const side of ['output', 'input'])
    for (const source of sources) if (source.side === side) visit(source.root, source);
  // Only now, since an author's own `UserInput` wins over a generated one.
  for (const [title, namesakes] of byTitle) nameNamesakes(namesakes, title, names);
  return byUse;
}
