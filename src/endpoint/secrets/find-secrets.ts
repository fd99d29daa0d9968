/** Finds the secrets among a call's parameters, as given or as validated. */

import { isDate, isHash, isObject, isSetOrMap, isUrl } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { declaresSecret } from '../../manifest/options.js';
import { branchesOf, resolve } from '../../manifest/schema-reading.js';
import { walk } from '../../manifest/values/walk.js';

/** What one schema says of a value, in itself and through its unions, intersections and pipes. */
interface Reading {
  /** Each of those schemas, unmerged, since any one of them may mark a key as secret. */
  readonly parts: readonly JsonSchema[];
  readonly isSecret: boolean;
  readonly isUnreadable: boolean;
  /** The value holds a secret and is transformed, so that secret may end up anywhere in it. */
  readonly isReshaped: boolean;
}

const readings = new WeakMap<JsonSchema, Reading>();

function readingOf(schema: JsonSchema, root: JsonSchema): Reading {
  let reading = readings.get(schema);
  if (reading) return reading;
  const pending = new Set([schema]);
  const parts: JsonSchema[] = [];
  for (const given of pending) {
    const part = resolve(given, root);
    // A reference's own options would hide those of its target.
    parts.push(
      part,
      ...(given.$ref && given['x-options'] ? [resolve({ $ref: given.$ref }, root)] : []),
    );
    for (const inner of [branchesOf(part), part.allOf, part['x-then']])
      for (const one of inner ?? []) pending.add(one);
  }
  reading = {
    parts,
    isSecret: parts.some((part) => part['x-options']?.secret),
    isUnreadable: parts.some((part) => part['x-options']?.unreadable),
    isReshaped:
      parts.some((part) => part['x-rules']?.some(({ transforms }) => transforms)) &&
      parts.some((part) => declaresSecret(part, root)),
  };
  readings.set(schema, reading);
  return reading;
}

/** The texts in a value, by what its schema says of them. */
export interface Texts {
  readonly secret: string[];
  /** Not marked as secret, but inside a value that holds one and is transformed. */
  readonly reshaped: string[];
  readonly plain: string[];
  /** The texts inside a parameter whose spec cannot be read. Each is also in one of the other lists. */
  readonly unreadable: string[];
}

const isCollection = (value: unknown): boolean =>
  isHash(value) || Array.isArray(value) || isSetOrMap(value);

/** How a scalar, or an object such as a URL or a Buffer, would be printed. */
function textOf(value: unknown): string | undefined {
  if (isDate(value)) return value.toJSON() ?? undefined;
  if (['string', 'number', 'bigint'].includes(typeof value)) return String(value) || undefined;
  if (!isObject(value) || isCollection(value)) return undefined;
  const text = String(value);
  return text === '[object Object]' ? undefined : text; // such an instance shows its fields
}

export function textsIn(value: unknown, root: JsonSchema = {}): Texts {
  const texts: Texts = { secret: [], reshaped: [], plain: [], unreadable: [] };
  const ancestors = new Set<unknown>();
  let kind: 'secret' | 'reshaped' | 'plain' = 'plain';
  let isInUnreadable = false;
  function note(text: string): void {
    texts[kind].push(text);
    if (isInUnreadable) texts.unreadable.push(text);
  }
  walk(value, root, root, (part, { schemas }, descend) => {
    const outer = [kind, isInUnreadable] as const;
    const own = schemas.map((schema) => readingOf(schema, root));
    if (own.some(({ isSecret }) => isSecret)) kind = 'secret';
    else if (kind === 'plain' && own.some(({ isReshaped }) => isReshaped)) kind = 'reshaped';
    isInUnreadable ||= own.some(({ isUnreadable }) => isUnreadable);
    const text = textOf(part);
    if (isUrl(part) && part.password) note(part.password);
    if (text !== undefined) note(text);
    else if (isObject(part) && !ancestors.has(part)) {
      ancestors.add(part);
      descend(
        isCollection(part) ? part : { ...part },
        own.flatMap(({ parts }) => parts),
      );
      ancestors.delete(part);
    }
    [kind, isInUnreadable] = outer;
    return part;
  });
  return texts;
}
