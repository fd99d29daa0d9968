import { type Field, takesFiles } from '../../../src/argv/fields.js';
import { placeholderOf } from '../../../src/argv/positions.js';
import { isPreprocessed } from '../../../src/manifest/schema-reading.js';
import { Text } from '../../../src/manifest/values/text.js';
import type { Layer } from './layer.js';

/** Returns the words for which no position is left. */
export function fillPositions(
  layer: Layer,
  fields: readonly Field[],
  words: readonly string[],
): readonly string[] {
  for (const [index, field] of fields.slice(0, words.length).entries()) {
    const label = placeholderOf(field);
    const own = words.slice(index, field.greedy ? undefined : index + 1);
    const isPlain =
      !field.source && !takesFiles(field) && !isPreprocessed(field.schema, field.root);
    if (field.shape === 'list' && field.greedy && isPlain) {
      layer.set(
        field,
        own.map((word) => new Text(word)),
        label,
      );
    } else if (field.greedy && (field.shape === 'list' || field.shape === 'hash')) {
      if (field.source === 'file' && own.length > 1 && !takesFiles(field)) return own.slice(1);
      for (const word of own) layer.read(field, 'text', word, label);
    } else {
      layer.read(field, 'text', own.join(' '), label, true);
    }
    if (field.greedy) return [];
  }
  return words.slice(fields.length);
}
