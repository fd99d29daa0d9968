import { Text } from '../../src/codec/decode.js';
import { kebabCase } from '../../src/text/case.js';
import type { Field } from './fields.js';
import type { Layer } from './layer.js';
import type { OptionTable } from './option-table.js';

/** Such as `<from>`. */
export function placeholderOf({ keys }: Field): string {
  return `<${kebabCase(keys.join('-'))}>`;
}

/** The positions that neither an option nor a preset has filled. Signatures may share a position. */
export function openPositions(table: OptionTable, filled: object): Field[] {
  const taken = table.positional
    .filter(({ keys: [name = ''] }) => Object.hasOwn(filled, name))
    .map(({ position }) => position);
  return table.positional.filter(
    ({ position }, index, all) =>
      !taken.includes(position) && all[index - 1]?.position !== position,
  );
}

/** Returns the words for which no position is left. */
export function fillPositions(
  layer: Layer,
  fields: readonly Field[],
  words: readonly string[],
): readonly string[] {
  for (const [index, field] of fields.slice(0, words.length).entries()) {
    const label = placeholderOf(field);
    const own = words.slice(index, field.greedy ? undefined : index + 1);
    if (field.shape === 'list' && field.greedy && !field.source) {
      layer.set(
        field,
        own.map((word) => new Text(word)),
        label,
      );
    } else if (field.greedy && (field.shape === 'list' || field.shape === 'hash')) {
      if (field.source === 'file' && own.length > 1) return own.slice(1);
      for (const word of own) layer.read(field, 'text', word, label);
    } else {
      layer.read(field, 'text', own.join(' '), label, true);
    }
    if (field.greedy) return [];
  }
  return words.slice(fields.length);
}
