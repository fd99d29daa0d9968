/** Turns parameters into the command-line arguments that would produce them. */

import type { Json, JsonSchema } from '../manifest/manifest.types.js';
import { elementShapes, isPreprocessed, ownValue } from '../manifest/schema-reading.js';
import { decode } from '../manifest/values/decode.js';
import { stringify } from '../manifest/values/encode.js';
import { Text } from '../manifest/values/text.js';
import { printableLine } from '../text/printable.js';
import type { Command } from './commands.js';
import { type Field, takesFiles } from './fields.js';
import type { OptionTable } from './option-table.js';
import { openPositions } from './positions.js';

/** The value as one argument, or undefined if it would not round-trip. */
function wordFor(value: Json | undefined, schema: JsonSchema, field: Field): string | undefined {
  // A manifest lacks the content of an example's file.
  if (takesFiles(field)) return value === '' ? 'FILE' : undefined;
  const { root, source } = field;
  const word = String(value);
  if (source || typeof value === 'object' || printableLine(word) !== word || word.startsWith('['))
    return undefined;
  return stringify(decode(new Text(word), schema, { root })) === stringify(value)
    ? word
    : undefined;
}

/** One word for a scalar, and one for each element of a list. */
function wordsFor(value: Json | undefined, field: Field): string[] | undefined {
  if (isPreprocessed(field.schema, field.root) && typeof value !== 'string') return undefined;
  const isList = field.shape === 'list' && Array.isArray(value) && value.length > 0;
  const words = isList
    ? value.map((item) => wordFor(item, { anyOf: elementShapes(field) }, field))
    : [wordFor(value, field.schema, field)];
  const fits = isList || field.shape === 'scalar' || field.shape === 'flag';
  return fits && words.every((word) => word !== undefined) ? words : undefined;
}

function optionWords(name: string, value: Json, table: OptionTable): string[] {
  const field = table.fields.find(({ keys }) => keys.length === 1 && keys[0] === name);
  const [flag] = field ? table.flagsOf(field) : [];
  const words = field && wordsFor(value, field);
  if (flag && field?.shape === 'flag' && words)
    return [value ? flag : (table.negationOf(field) ?? `${flag}=false`)];
  if (flag && words) return words.flatMap((word) => [flag, word]);
  const flags = [...table.options]
    .filter(([, option]) => option.field && option.field === field && option.reading === 'json')
    .map(([known]) => known);
  return [flags[0] ?? `--${name}-json`, printableLine(JSON.stringify(value))];
}

/** Returns undefined if the command's presets conflict with `params`. */
export function toWords(
  params: Readonly<Record<string, Json>>,
  table: OptionTable,
  { params: presets = {} }: Command,
): string[] | undefined {
  if (
    Object.entries(presets).some(
      ([name, value]) => stringify(value) !== stringify(ownValue(params, name)),
    )
  )
    return undefined;
  const remaining = new Map(
    Object.entries(params).filter(([name]) => !Object.hasOwn(presets, name)),
  );
  const positionals: string[] = [];
  for (const field of openPositions(table, presets)) {
    const name = field.keys[0] ?? '';
    const words =
      remaining.has(name) && (field.greedy || field.shape !== 'list')
        ? wordsFor(remaining.get(name), field)
        : undefined;
    if (!words || words.some((word) => word.startsWith('-'))) break;
    positionals.push(...words);
    remaining.delete(name);
  }
  return [
    ...positionals,
    ...[...remaining].flatMap(([name, value]) => optionWords(name, value, table)),
  ];
}
