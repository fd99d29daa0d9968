/**
 * The completion words that follow from a program's declaration, for both generated scripts and
 * live answers.
 */

import type { Command } from '../../src/argv/commands.js';
import { type Field, takesFiles } from '../../src/argv/fields.js';
import { commonFor } from '../../src/argv/layout.js';
import type { Option, OptionTable } from '../../src/argv/option-table.js';
import type { CompletionWord, FileFilter } from '../../src/core/declare/completion.types.js';
import type { MethodManifest } from '../../src/manifest/manifest.types.js';
import { choicesOf, elementShapes, presentShapes } from '../../src/manifest/schema-reading.js';
import { summaryOf } from '../../src/text/summary.js';
import type { Program } from '../program/program.js';

/** Where the values of an option come from. */
export type Values =
  CompletionWord[] | { readonly files: FileFilter } | { readonly field: Field } | 'profiles';

const toCompletionWords = (words: readonly unknown[]): CompletionWord[] =>
  words.map((word) => ({ word: String(word) }));

export function fieldValues(field: Field): Values {
  const shapes = [...presentShapes(field.schema, field.root), ...elementShapes(field)];
  if (field.completes || shapes.some((shape) => shape['x-options']?.completes)) return { field };
  const places = shapes.flatMap((shape) => shape['x-filesystem'] ?? []);
  if (field.source === 'file' || takesFiles(field) || places.length > 0)
    return { files: { onlyFolders: places.length > 0 && !places.includes('path') } };
  if (field.secret) return [];
  return toCompletionWords(
    shapes.flatMap((shape) => choicesOf(shape) ?? (shape.type === 'boolean' ? [true, false] : [])),
  );
}

export function optionValues(option: Option): Values {
  if (!option.common) return option.reading === 'text' ? fieldValues(option.field) : [];
  const { key, value, choices = [] } = option.common;
  if (key === 'config-profile') return 'profiles';
  if (value === 'file' || value === 'folder') return { files: { onlyFolders: value === 'folder' } };
  return toCompletionWords(choices);
}

export function paramWords(table: OptionTable): CompletionWord[] {
  return table.fields.flatMap((field) =>
    table
      .listedFlagsOf(field)
      .map((word) => ({ word, summary: summaryOf(field.schema.description) })),
  );
}

export function commonWords(
  program: Program,
  table: OptionTable,
  method: MethodManifest | undefined,
): CompletionWord[] {
  return commonFor(program, method).flatMap((option) =>
    table
      .flagsOfCommon(option)
      .filter((flag) => flag.startsWith('--'))
      .map((word) => ({ word, summary: option.summary })),
  );
}

/** The visible subcommands of a group. A nested group's name ends in `joiner`. */
export function commandWords({ children }: Command, joiner = ''): CompletionWord[] {
  return [...children]
    .filter(([, child]) => !child.hidden)
    .map(([name, child]) => ({
      word: child.method ? name : name + joiner,
      summary: summaryOf(child.description),
    }));
}
