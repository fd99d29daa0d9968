/** Prompts for the required secrets that are missing. */

import type { Field } from '../../../src/argv/fields.js';
import { isHash } from '../../../src/core/values/type-guards.js';
import { Text } from '../../../src/manifest/values/text.js';
import type { Io } from '../../terminal/io.js';
import { Layer, mergeParams } from './layer.js';

function valuesAt(value: unknown, [step, ...rest]: Field['steps']): unknown[] {
  if (value === undefined || value === null) return [];
  if (step === undefined) return [value];
  if (step === null)
    return Array.isArray(value) ? value.flatMap((item) => valuesAt(item, rest)) : [];
  return isHash(value) && Object.hasOwn(value, step) ? valuesAt(value[step], rest) : [];
}

/** Resolves to undefined if the user presses Ctrl-C. */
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
  return mergeParams(params, typed.params);
}
