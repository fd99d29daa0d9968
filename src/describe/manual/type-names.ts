/** The name of a schema's type, such as `array of Place`, or `Place[]` for a reader of code. */
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { listedValues, optionsOf, resolve, restOf, typeOf } from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';
import { literalOf } from '../examples/source.js';
import { TYPESCRIPT_WORDS } from '../names/typescript-words.js';
import type { NamedType } from './named-types.js';
import { inside, MAX_LINE_DEPTH, memoized, type Place, type Wording } from './wording.js';

export interface TypeName {
  readonly text: string;
  /** The named types that it mentions. */
  readonly types: readonly NamedType[];
  /** It is a union or an intersection, so it needs parentheses inside another. */
  readonly isCompound?: boolean;
}

/** How a reader writes each kind of type. */
interface Notation {
  word(type: string): string;
  /** What joins the options of a union, or the parts of an intersection. */
  joint(kind: 'or' | 'and'): string;
  rest(element: TypeName): string;
  collection(type: string, element: TypeName): string;
}

const grouped = ({ text, isCompound }: TypeName): string => (isCompound ? `(${text})` : text);

function plainNotation(renamed: Readonly<Record<string, string>>): Notation {
  const names = new Map(Object.entries({ undefined: 'nothing', ...renamed }));
  const word = (type: string): string => say(names.get(type) ?? type);
  return {
    word,
    joint: (kind) => ` ${say(kind)} `,
    rest: (element) => `...${grouped(element)}`,
    collection: (type, element) =>
      element.text === say('any') ? word(type) : say('{0} of {1}', word(type), grouped(element)),
  };
}

const NOTATIONS: Readonly<Record<Wording['words'], Notation>> = {
  rules: plainNotation({}),
  page: plainNotation({ hash: 'object' }),
  json: plainNotation({
    hash: 'object',
    set: 'array',
    map: 'array',
    date: 'string',
    bigint: 'string',
  }),
  typescript: {
    word: (type) => TYPESCRIPT_WORDS.get(type) ?? type,
    joint: (kind) => (kind === 'or' ? ' | ' : ' & '),
    rest: (element) => `...${grouped(element)}[]`,
    collection(type, element) {
      if (type === 'set') return `Set<${element.text}>`;
      if (type === 'map') return `Map<${element.text.replace(/^\[(.*)\]$/s, '$1')}>`; // its elements are pairs
      return type === 'hash' ? `Record<string, ${element.text}>` : `${grouped(element)}[]`;
    },
  },
};

function joined(parts: readonly TypeName[], joint: string): TypeName {
  const texts = [...new Set(parts.map(({ text }) => text))];
  return {
    text: texts.join(joint),
    types: [...new Set(parts.flatMap(({ types }) => types))],
    isCompound: texts.length > 1 || parts.some(({ isCompound }) => isCompound),
  };
}

/** The object whose keys are the columns of a table. It is the first shape of its rows. */
export function rowOf(table: JsonSchema, root: JsonSchema): JsonSchema | undefined {
  return resolve(restOf(table) ?? {}, root).anyOf?.[0];
}

function nameShape(schema: JsonSchema, place: Place): TypeName {
  const { root, wording } = place;
  const notation = NOTATIONS[wording.words];
  const bare = (type: string): TypeName => ({ text: notation.word(type), types: [] });
  const inner = (child: JsonSchema): TypeName => typeNameAt(child, inside(place));
  const holding = (type: string, element: TypeName): TypeName => ({
    text: notation.collection(type, element),
    types: element.types,
  });
  const isTooDeep = place.depth > MAX_LINE_DEPTH;

  if (schema['x-table']) {
    const row = rowOf(schema, root);
    return row && wording.types?.of(row) ? holding('table', inner(row)) : bare('table');
  }
  const literals = wording.words === 'typescript' && !schema['x-type'] && listedValues(schema);
  if (literals)
    return joined(
      literals.map((value) => ({ text: literalOf(value), types: [] })),
      notation.joint('or'),
    );
  const parts = optionsOf(schema) ?? schema.allOf;
  if (parts)
    return isTooDeep
      ? bare('value')
      : joined(parts.map(inner), notation.joint(schema.allOf === parts ? 'and' : 'or'));
  const type = bytesKindOf(schema) ?? typeOf(schema);
  const rest = isTooDeep || schema.properties ? undefined : restOf(schema);
  if (isTooDeep || !schema.prefixItems) return rest ? holding(type, inner(rest)) : bare(type);
  const elements = schema.prefixItems.map(inner);
  if (rest) elements.push({ ...inner(rest), text: notation.rest(inner(rest)) });
  const text = `[${elements.map((element) => element.text).join(', ')}]`;
  return { text, types: joined(elements, '').types };
}

export const typeNameAt = memoized((given, place): TypeName => {
  const { types, expands } = place.wording;
  const named = types?.of(given);
  if (named && !expands) return { text: named.name, types: [named] };
  const shape = nameShape(resolve(given, place.root), place);
  return named ? { text: `${named.name} (${shape.text})`, types: [] } : shape;
});
