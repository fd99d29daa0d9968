import { kebabCase } from '../text/case.js';
import type { Field } from './fields.js';
import type { OptionTable } from './option-table.js';

/** The placeholder of a positional argument, such as `<from>`. */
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
