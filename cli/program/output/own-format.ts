/** Prints a result in one of the program's own `formats`. */
import { throwDefinitionError } from '../../../src/core/errors/declaring.js';
import { isAsyncIterable } from '../../../src/core/values/type-guards.js';
import type { FormatInfo } from '../options.types.js';
import type { OwnFormat } from './style.js';

/** The text of the result, or of each item of a stream, ending in a line break. */
export async function* ownChunks(
  result: unknown,
  { name, format }: OwnFormat,
  info: Omit<FormatInfo, 'index'>,
): AsyncGenerator<string> {
  async function textOf(value: unknown, index?: number): Promise<string> {
    const text = await format(value, { ...info, index });
    if (typeof text !== 'string')
      throwDefinitionError(`Format ${name}`, `it must return a string, not ${typeof text}.`);
    return text === '' || text.endsWith('\n') ? text : `${text}\n`;
  }
  if (!isAsyncIterable(result)) return yield textOf(result);
  let index = 0;
  for await (const item of result) yield textOf(item, index++);
}
