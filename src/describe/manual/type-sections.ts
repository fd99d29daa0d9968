/** The definitions of named types, and who uses each. */
import { allMethods } from '../../manifest/lookup.js';
import type { JsonSchema, Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { anywhere } from '../../manifest/schema-reading.js';
import { say } from '../../text/language/say.js';
import { type Entry, valueEntry } from './entries.js';
import { type NamedType, sortByName } from './named-types.js';
import type { Section } from './sections.js';
import type { Wording } from './wording.js';

type Mentions = Pick<Entry, 'types' | 'entries'>;

const typesIn = ({ types = [], entries = [] }: Mentions): NamedType[] => [
  ...types,
  ...entries.flatMap(typesIn),
];

export function definitionOf(
  { name, body, root, description }: NamedType,
  wording: Wording,
): Entry {
  return { ...valueEntry(name, body, wording, root), term: name, description };
}

/** The definitions of the types that these lines mention, and of those inside them, by name. */
export function definitionsFor(lines: readonly Mentions[], wording: Wording): Entry[] {
  const found = new Map<NamedType, Entry>();
  const pending = new Set(lines.flatMap(typesIn));
  for (const type of pending) {
    const definition = definitionOf(type, wording);
    found.set(type, definition);
    for (const inner of typesIn(definition)) pending.add(inner);
  }
  return sortByName(pending).flatMap((type) => found.get(type) ?? []);
}

function placesOf(method: MethodManifest): [place: string, schema: JsonSchema | undefined][] {
  return [
    ...paramsOf(method).map(({ name, schema }): [string, JsonSchema] => [
      say('parameter {0}', name),
      schema,
    ]),
    [say('result'), method.returns],
    ...(method.errors ?? []).map(({ code, data }): [string, JsonSchema | undefined] => [
      say('error {0}', code),
      data,
    ]),
  ];
}

/** The methods that take or give a type, at any depth, and the types that name it. */
export function usersSections(type: NamedType, api: Manifest, given: Wording): Section[] {
  const wording = { ...given, expands: false };
  const isUse = (schema: JsonSchema): boolean => wording.types?.of(schema) === type;
  const entries = allMethods(api).flatMap((method) => {
    const places = placesOf(method).filter(([, schema]) => schema && anywhere(schema, isUse));
    const facts = [...new Set(places.map(([place]) => place))].join(', ');
    return facts ? [{ term: method.fullName, facts }] : [];
  });
  const holders = (wording.types?.all ?? []).filter(
    (other) => other !== type && typesIn(definitionOf(other, wording)).includes(type),
  );
  return [
    ...(entries.length > 0 ? [{ title: 'Used by', entries }] : []),
    ...(holders.length > 0
      ? [{ title: 'Part of', text: holders.map(({ name }) => name).join(', ') }]
      : []),
  ];
}

/** Splits facts at the first mention of each type, for a format that links to them. */
export function splitAtTypes(
  facts: string,
  types: readonly NamedType[] = [],
): (string | NamedType)[] {
  const unlinked = new Map(types.map((type) => [type.name, type]));
  if (unlinked.size === 0) return [facts];
  return facts.split(/(?<=\.\.\.)|([\w-]+(?:\.[\w-]+)*)/).map((part = '') => {
    const type = unlinked.get(part);
    unlinked.delete(part);
    return type ?? part;
  });
}
