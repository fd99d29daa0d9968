/** Asks for the secrets that are missing, and keeps all of them out of messages. */

import type { Field } from '../../../src/argv/fields.js';
import { Text } from '../../../src/manifest/values/decode.js';
import type { Io } from '../../terminal/io.js';
import { Layer, merged } from './layer.js';

function valuesAt(value: unknown, [step, ...rest]: Field['steps']): unknown[] {
  if (value === undefined || value === null) return [];
  if (step === undefined) return [value];
  if (step === null)
    return Array.isArray(value) ? value.flatMap((item) => valuesAt(item, rest)) : [];
  return Object.hasOwn(Object(value), step) ? valuesAt(Object(value)[step], rest) : [];
}

/** Resolves to nothing if the user presses Ctrl-C. */
export async function withPrompted(
  params: unknown,
  fields: readonly Field[],
  io: Io,
): Promise<unknown> {
  const typed = new Layer();
  for (const field of fields) {
    const isMissing = field.secret && field.required && valuesAt(params, field.steps).length === 0;
    if (!isMissing || field.shape !== 'scalar' || !io.stdin.isTTY) continue;
    const { promptSecret } = await import('../../terminal/prompt.js');
    const answer = await promptSecret(field.keys.join('.'), io);
    if (answer === undefined) return undefined;
    typed.set(field, new Text(answer), '');
  }
  return merged(params, typed.params);
}

/** Each scalar in a value, as text. */
export function textsIn(value: unknown): string[] {
  if (value instanceof Date) return [value.toJSON()];
  if (value instanceof Set || value instanceof Map) return textsIn([...value]);
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn);
  return typeof value === 'boolean' || value === null || value === undefined || value === ''
    ? []
    : [String(value)];
}

export function secretsIn(params: unknown, fields: readonly Field[]): string[] {
  return fields
    .filter(({ secret }) => secret)
    .flatMap(({ steps }) => textsIn(valuesAt(params, steps)));
}

export function redactor(params: unknown, fields: readonly Field[]): (text: string) => string {
  const secrets = secretsIn(params, fields)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)])
    .sort((left, right) => right.length - left.length);
  return (text) => secrets.reduce((safe, secret) => safe.replaceAll(secret, '***'), text);
}
