/** What help and the man page say of a command's options. */

import type { Command } from '../../argv/commands.js';
import { type Field, hashesOf, takesFiles } from '../../argv/fields.js';
import { commonFor, type Layout } from '../../argv/layout.js';
import type { OptionTable } from '../../argv/option-table.js';
import { openPositions, placeholderOf } from '../../argv/positions.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { choicesOf, elementShapes, presentShapes, typeOf } from '../../manifest/schema-reading.js';
import { toJson } from '../../manifest/values/encode.js';
import { say } from '../../text/language/say.js';
import { showValue } from './constraints.js';
import type { Entry } from './entries.js';
import { factsOf, withAdvice } from './facts.js';

/** An author's Markdown goes before the plain text. */
export type Row = readonly [name: string, text: string, markdown?: string | undefined];

function valueName(field: Field): string {
  if (takesFiles(field)) return field.shape === 'hash' ? 'key=file' : 'file';
  if (field.source === 'file') return 'file';
  if (field.shape === 'hash') return 'key=value';
  const [shape = {}, other] =
    field.shape === 'list' ? elementShapes(field) : presentShapes(field.schema, field.root);
  const type = typeOf(shape);
  return (
    shape['x-filesystem'] ??
    (choicesOf(shape) ? 'choice' : other || type === 'any' ? 'value' : type)
  );
}

/** A field's keys and their schemas, as text. A manifest has a recursive type both in place and under `$defs`. */
const keysText = (field: Field): string =>
  JSON.stringify(hashesOf(field).flatMap(({ properties }) => properties ?? []));

/** The field around this one that has the same keys, which happens only where a type contains itself. */
function repeatedField(field: Field, around: readonly Field[]): Field | undefined {
  const own = keysText(field);
  return own === '[]' ? undefined : around.find((outer) => keysText(outer) === own);
}

function fieldEntry(
  field: Field,
  repeated: Field | undefined,
  table: OptionTable,
  presets: Command['params'] = {},
): Entry {
  const { schema, root, shape, source, secret, keys } = field;
  const flags = table.listedFlagsOf(field).join(', ');
  const preset =
    keys.length === 1 && Object.hasOwn(presets, keys[0] ?? '') ? presets[keys[0] ?? ''] : undefined;
  const facts = [
    field.required && preset === undefined && source !== 'stdin' && say('required'),
    ...factsOf(schema, root),
    repeated && say('with the keys of {0}', table.flagsOf(repeated)[0] ?? repeated.keys.join('.')),
    preset !== undefined &&
      (secret ? say('preset') : say('preset to {0}', showValue(toJson(preset) ?? null))),
    shape === 'list' && !source && say('repeatable'),
    takesFiles(field)
      ? say('a path, or - for standard input')
      : source === 'file' && say('read from the file, or from standard input for -'),
    source === 'stdin' && say('read from standard input unless given'),
    secret && say('secret'),
    field.deprecated !== undefined && say('deprecated'),
  ];
  return {
    term: shape === 'flag' ? flags : `${flags} <${say(valueName(field))}>`,
    facts: facts.filter(Boolean).join(', '),
    description: withAdvice(schema.description, field.deprecated),
  };
}

/** Rows under their headings, in the order met. Those without a heading come first. */
export type RowGroups = ReadonlyMap<string | undefined, readonly Row[]>;

export function groupRows(rows: readonly (readonly [string | undefined, Row])[]): RowGroups {
  const groups = new Map<string | undefined, Row[]>([[undefined, []]]);
  for (const [heading, row] of rows) {
    const group = groups.get(heading) ?? [];
    groups.set(heading, group);
    group.push(row);
  }
  return groups;
}

/** Each parameter that is not hidden, with its nested keys after it, and its group. A recursive type's keys come once. */
export function optionEntries(
  table: OptionTable,
  { params }: Command,
): [string | undefined, Entry][] {
  function entriesUnder(around: readonly Field[]): [string | undefined, Entry][] {
    const keys = around.at(-1)?.keys ?? [];
    return table.fields
      .filter(
        (field) =>
          field.keys.length === keys.length + 1 &&
          keys.every((key, index) => field.keys[index] === key),
      )
      .flatMap((field) => {
        const repeated = repeatedField(field, around);
        const inner = repeated ? [] : entriesUnder([...around, field]);
        if (table.listedFlagsOf(field).length === 0) return inner;
        return [[field.group, fieldEntry(field, repeated, table, params)], ...inner];
      });
  }
  return entriesUnder([]);
}

/** The options of a command's parameters as rows, by `group`. */
export function paramRows(table: OptionTable, command: Command): RowGroups {
  return groupRows(
    optionEntries(table, command).map(([group, { term, facts, description }]) => [
      group,
      [term, `(${facts})`, description],
    ]),
  );
}

export function commonRows(layout: Layout, table: OptionTable, method?: MethodManifest): Row[] {
  return commonFor(layout, method)
    .filter((option) => table.flagsOfCommon(option).length > 0)
    .map((option): Row => {
      const { value, summary = '', choices } = option;
      const flags = table.flagsOfCommon(option).join(', ');
      return [
        value ? `${flags} <${say(value)}>` : flags,
        choices ? `${summary} ${say('One of {0}.', choices.join(', '))}`.trim() : summary,
      ];
    });
}

/** The usage line, such as `prog files move [options] <from> [<to>]`. */
export function usageOf(
  { title, defaultCommand, root }: Layout,
  command: Command,
  table: OptionTable,
): string {
  const start = [title, ...command.path].join(' ');
  if (!command.method)
    return `${start} ${defaultCommand && command === root ? `[<${say('subcommand')}>]` : `<${say('subcommand')}>`} [${say('options')}]`;
  const presets = command.params ?? {};
  const isNeeded = ({ required, source, secret, keys: [name = '', inner] }: Field): boolean =>
    required &&
    !secret &&
    source !== 'stdin' &&
    inner === undefined &&
    !Object.hasOwn(presets, name);
  const options = table.fields
    .filter((field) => isNeeded(field) && field.position === undefined)
    .map(
      (field) =>
        `${table.flagsOf(field)[0]}${field.shape === 'flag' ? '' : ` <${say(valueName(field))}>`}`,
    );
  const positions = openPositions(table, presets)
    .filter((field) => !field.hidden || isNeeded(field))
    .map((field) => {
      const word = `${placeholderOf(field)}${field.greedy ? '...' : ''}`;
      return isNeeded(field) ? word : `[${word}]`;
    });
  return [start, ...options, `[${say('options')}]`, ...positions].join(' ');
}
