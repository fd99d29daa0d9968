/** The secrets of one call, and their redaction from what is logged or shown. */

import { isObject } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { textsIn } from './find-secrets.js';
import { redactValue } from './redact-value.js';
import { MASK, Redactor } from './redactor.js';

export class Secrets {
  /** The texts that are known to be secret. */
  readonly texts = new Set<string>();
  /** Every text to redact: the secrets, and the contents of unreadable parameters. */
  readonly #masked = new Set<string>();
  /** What the caller gave beside the secrets. */
  readonly #public = new Set<string>();
  readonly #redactor = new Redactor();

  /** Notes the secrets among parameters as they were given. `schema` is that of all of them. */
  collectGiven(params: unknown, schema: JsonSchema): void {
    const { secret, reshaped, plain, unreadable } = textsIn(params, schema);
    this.#mask(unreadable);
    this.add(secret);
    for (const text of [...reshaped, ...plain]) this.#public.add(text);
  }

  /** The same after validation, which adds defaults, and may turn a secret into anything. */
  collectValidated(params: unknown, schema: JsonSchema): void {
    const { secret, reshaped, unreadable } = textsIn(params, schema);
    this.#mask(unreadable);
    this.add([...secret, ...reshaped.filter((text) => !this.#public.has(text))]);
  }

  /** Notes secrets that are not parameters, such as a token in a header. */
  add(texts: readonly string[]): void {
    for (const text of texts) this.texts.add(text);
    this.#mask(texts);
  }

  #mask(texts: readonly string[]): void {
    const fresh = [...new Set(texts)].filter((text) => !this.#masked.has(text));
    for (const text of fresh) this.#masked.add(text);
    this.#redactor.add(fresh);
  }

  /** Whether this whole text is one of those to redact. */
  masks(text: string): boolean {
    return this.#masked.has(text);
  }

  redact(text: string): string {
    return this.#redactor.redact(text);
  }

  /** The value itself if it shows no secret, and else a redacted copy. Errors stay errors. */
  redactValue(value: unknown): unknown {
    if (this.#masked.size === 0) return value;
    return redactValue(value, (scalar) => {
      if (typeof scalar === 'string') return this.redact(scalar);
      return !isObject(scalar) && this.masks(String(scalar)) ? MASK : scalar;
    });
  }
}
