/** Finds the secrets among a call's parameters, and redacts them from what is logged or shown. */

import type { Logger, Progress } from '../core/declare/call.types.js';
import { LOG_LEVELS } from '../core/dispatch/call.js';
import { isObject } from '../core/specs/type-guards.js';
import type { Json, JsonSchema } from '../manifest/manifest.types.js';
import { walk } from '../manifest/values/walk.js';

const isMarkedSecret = (schema: JsonSchema): boolean => Boolean(schema['x-options']?.secret);

/** Each scalar of a value as text: all of them, or only those that `schema` marks as secret. */
export function textsIn(value: unknown, schema?: JsonSchema): string[] {
  const texts: string[] = [];
  let secretDepth = schema ? 0 : 1;
  walk(value, schema ?? {}, schema ?? {}, (part, { schemas, shapes }, descend) => {
    const marks = schemas.some(isMarkedSecret) || shapes.some(isMarkedSecret) ? 1 : 0;
    secretDepth += marks;
    if (isObject(part) && !(part instanceof Date)) descend(part, shapes);
    else if (secretDepth > 0 && typeof part !== 'boolean' && (part ?? '') !== '')
      texts.push(part instanceof Date ? part.toJSON() : String(part));
    secretDepth -= marks;
    return part;
  });
  return texts;
}

/** The secrets of one call. */
export class Secrets {
  readonly texts = new Set<string>();
  /** Each text as it is and as JSON escapes it. The longest go first, since one may hold another. */
  #spellings: string[] | undefined;

  collect(params: unknown, schema: JsonSchema): void {
    for (const text of textsIn(params, schema)) this.texts.add(text);
    this.#spellings = undefined;
  }

  redact(text: string): string {
    this.#spellings ??= [...this.texts]
      .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)])
      .sort((left, right) => right.length - left.length);
    return this.#spellings.reduce((safe, secret) => safe.replaceAll(secret, '***'), text);
  }

  /** A copy in which each string is redacted. */
  redactJson<TJson extends Json | object | undefined>(json: TJson): TJson {
    if (json === undefined || this.texts.size === 0) return json;
    return JSON.parse(JSON.stringify(json), (_, item) =>
      typeof item === 'string' ? this.redact(item) : item,
    );
  }

  guardLog(log: Partial<Logger>): Partial<Logger> {
    return Object.fromEntries(
      LOG_LEVELS.map((level) => [
        level,
        (message: string) =>
          log[level]?.(this.texts.size > 0 ? this.redact(String(message)) : message),
      ]),
    );
  }

  guardProgress(report: (progress: Progress) => void): (progress: Progress) => void {
    return (progress) =>
      report(progress.message ? { ...progress, message: this.redact(progress.message) } : progress);
  }
}
