/** Moves a large schema that occurs more than once into `$defs`, so that a manifest grows no faster than its specs. */
import type { JsonSchema } from '../manifest.types.js';
import { mapSubschemas, splitAnnotations } from '../subschemas.js';

/** A schema of at most this many parts is repeated inline, where it is easier to read. */
const MAX_INLINE = 100;

/** This many choices count as one part. */
const CHOICES_PER_PART = 10;

/** A schema without its annotations. Equal ones are the same object. */
interface Body {
  readonly id: number;
  readonly schema: JsonSchema;
  /** Its parts, were all of them written inline. */
  readonly size: number;
  uses: number;
  name?: string;
}

/**
 * `root` may hold one object in many places. The result is a tree of new objects, with
 * `definitions` and the shared schemas as its `$defs`. Annotations stay beside each reference.
 */
export function shareRepeated(
  root: JsonSchema,
  definitions: Readonly<Record<string, JsonSchema>>,
): JsonSchema {
  const byObject = new Map<JsonSchema, Body>();
  const byText = new Map<string, Body>();

  function bodyOf(given: JsonSchema): Body {
    let body = byObject.get(given);
    if (body) return body;
    const [, schema] = splitAnnotations(given);
    const parts: Body[] = [];
    const outline = mapSubschemas(schema, (inner) => {
      const part = bodyOf(inner);
      parts.push(part);
      return [part.id, splitAnnotations(inner)[0]];
    });
    const text = JSON.stringify(outline);
    body = byText.get(text);
    if (!body) {
      const own = 1 + (schema.enum?.length ?? 0) / CHOICES_PER_PART;
      const size = parts.reduce((sum, part) => sum + part.size, own);
      body = { id: byText.size, schema, size, uses: 0 };
      byText.set(text, body);
      for (const part of parts) part.uses++;
    }
    byObject.set(given, body);
    return body;
  }

  const $defs: Record<string, JsonSchema> = {};
  let count = 0;
  function write(given: JsonSchema): JsonSchema {
    const body = bodyOf(given);
    if (body.uses < 2 || body.size <= MAX_INLINE) return mapSubschemas(given, write);
    if (body.name === undefined) {
      body.name = `shared${++count}`;
      $defs[body.name] = mapSubschemas(body.schema, write);
    }
    return { $ref: `#/$defs/${body.name}`, ...splitAnnotations(given)[0] };
  }

  for (const schema of [root, ...Object.values(definitions)]) bodyOf(schema).uses++;
  const written = write(root);
  for (const [name, schema] of Object.entries(definitions)) $defs[name] = write(schema);
  return Object.keys($defs).length > 0 ? { ...written, $defs } : written;
}
