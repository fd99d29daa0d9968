/** Answers what the Standard Schema interface cannot, for the libraries whose structure is known. */
import { ARKTYPE, isAsyncPredicate } from './arktype.js';
import { EFFECT } from './effect.js';
import type { Library } from './library.types.js';
import { ZOD3 } from './zod3.js';
import { ZOD4 } from './zod4.js';

const LIBRARIES: readonly Library[] = [ZOD4, ZOD3, ARKTYPE, EFFECT];

/** These end the walk of a lazy schema that builds new schemas without end. */
export const MAX_PARTS = 50_000;
export const MAX_NESTING = 400;

/** Everything that `next` leads to from `start`, each once. */
export function reachable<TPart>(
  start: Iterable<TPart>,
  next: (part: TPart) => Iterable<TPart | undefined>,
): Set<TPart> {
  const depths = new Map(Array.from(start, (part) => [part, 0]));
  for (const [part, depth] of depths) {
    if (depth > MAX_NESTING || depths.size > MAX_PARTS) break;
    for (const child of next(part)) if (child && !depths.has(child)) depths.set(child, depth + 1);
  }
  return new Set(depths.keys());
}

interface Structure {
  readonly library: Library;
  readonly parts: readonly object[];
}

function partsFrom<TPart extends object>(
  start: readonly TPart[],
  library: Library<TPart>,
): TPart[] {
  const childrenOf = (part: TPart): readonly (TPart | undefined)[] => {
    try {
      return library.childrenOf(part);
    } catch {
      return []; // a lazy getter that throws here will also throw when a value reaches it
    }
  };
  return [...reachable(start, childrenOf)];
}

export function structureOf(spec: object): Structure | undefined {
  for (const library of LIBRARIES) {
    const root = library.rootOf(spec);
    if (root) return { library, parts: partsFrom([root], library) };
  }
  return undefined;
}

/** Whether a schema has a transformation or a default. An unknown library is taken to have none. */
export function changesValue(spec: object): boolean {
  const structure = structureOf(spec);
  return structure?.parts.some((part) => structure.library.changeOf(part)) ?? false;
}

/** Whether a schema has an `async` check that its library would take as passed. */
export function hasUnawaitedCheck(spec: object): boolean {
  const root = ARKTYPE.rootOf(spec);
  return root !== undefined && partsFrom([root], ARKTYPE).some(isAsyncPredicate);
}

/** `converted`: the schema may turn a secret into a value that cannot be recognised from the input. */
export type Secrecy = 'none' | 'secret' | 'converted';

/** A schema whose marks cannot be read may hold a secret. */
export function secrecyOf(spec: object, isSecret: boolean): Secrecy {
  const structure = structureOf(spec);
  if (!structure) return 'secret';
  const { library, parts } = structure;
  const converts = (part: object): boolean => library.changeOf(part) === 'converts';
  const isMarked = (part: object): boolean => Boolean(library.metadataOf(part)?.secret);
  const secrets = isSecret ? parts : parts.filter(isMarked);
  if (secrets.length === 0)
    return parts.some((part) => library.hidesMetadata?.(part)) ? 'secret' : 'none';
  const isConverted =
    partsFrom(secrets, library).some(converts) ||
    partsFrom(parts.filter(converts), library).some(isMarked);
  return isConverted ? 'converted' : 'secret';
}
