import { asKeywords } from '../../manifest/declared-form.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import type { NamedTypes } from './named-types.js';

/** How one manual words its schemas. */
export interface Wording {
  /** `rules` says hash and `page` says object. `json` names what is on the wire, and `typescript` what is in code. */
  readonly words: 'rules' | 'page' | 'json' | 'typescript';
  /** Without them, no type has a name. */
  readonly types?: NamedTypes;
  /** Named types are written out where they are used. */
  readonly expands?: boolean | undefined;
}

/** For options and for diffs, which have no list of types. */
export const UNNAMED: Wording = { words: 'rules' };

/** Where a schema is worded. */
export interface Place {
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  readonly wording: Wording;
  /** How many arrays and unions lie around it on its line. */
  readonly depth: number;
}

/** One line of the manual looks this deep into arrays and unions. */
export const MAX_LINE_DEPTH = 3;

export const inside = (place: Place): Place => ({ ...place, depth: place.depth + 1 });

type Word<TWords> = (schema: JsonSchema, place: Place) => TWords;

/** Puts a schema that many others refer to into words once for each depth. */
export function memoized<TWords>(word: Word<TWords>): Word<TWords> {
  const byWording = new WeakMap<Wording, WeakMap<JsonSchema, TWords[]>>();
  return (given, place) => {
    const schema = asKeywords(given);
    const known = byWording.get(place.wording) ?? new WeakMap<JsonSchema, TWords[]>();
    const byDepth = known.get(schema) ?? [];
    byWording.set(place.wording, known.set(schema, byDepth));
    byDepth[place.depth] ??= word(schema, place);
    return byDepth[place.depth] as TWords; // as just set
  };
}
