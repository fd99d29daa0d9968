import type { Command } from '../../../argv/commands.js';
import { type Layout, optionTable, variableOf } from '../../../argv/layout.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../../manifest/manifest.types.js';
import { commandSections } from '../command-sections.js';
import type { Entry } from '../entries.js';
import { type ManualOptions, manualOf } from '../manual.js';
import { routeSections, type Section, summaryOf } from '../sections.js';
import { commonRows, paramRows, type Row, usageOf } from '../usage.js';
import {
  bold,
  indent,
  joinBlocks,
  paragraph,
  plain,
  prose,
  taggedParagraph,
  verbatim,
  wrapLines,
} from './roff.js';

export interface ManOptions extends ManualOptions {
  /** The date at the foot of the page. By default, today. */
  readonly date?: Date | undefined;
}

const rows = (list: readonly (Row | false)[]): string[] =>
  list
    .filter((row) => row !== false)
    .map(([name, text]) => taggedParagraph(bold(name), plain(text)));

function entryBlocks(entries: readonly Entry[] = []): string[] {
  return entries.flatMap(({ term, facts, description, entries: inner }) => [
    taggedParagraph(bold(term), plain(facts)),
    ...indent([...prose(description), ...entryBlocks(inner)]),
  ]);
}

function sectionBlocks({ title, text = '', markdown, entries, samples = [] }: Section): string[] {
  const code =
    samples.length > 0
      ? [
          verbatim(
            samples
              .map((sample) => `${sample.language === 'sh' ? '$ ' : ''}${sample.code}`)
              .join('\n'),
          ),
        ]
      : [];
  return [
    paragraph(`${bold(`${title}:`)} ${plain(text)}`),
    ...indent([...prose(markdown), ...entryBlocks(entries), ...code]),
  ];
}

function commandBlocks(
  command: Command,
  method: MethodManifest,
  layout: Layout,
  api: Manifest,
): string[] {
  const table = optionTable(layout, method);
  return [
    ...(command.path.length > 0 ? [`.SS "${plain(command.path.join(' '))}"`] : []),
    paragraph(bold(usageOf(layout, command, table))),
    ...prose(command.description),
    ...(method.deprecated === undefined
      ? []
      : sectionBlocks({ title: 'Deprecated', text: method.deprecated })),
    ...[...paramRows(table, command)].flatMap(([group, list]) =>
      group === undefined ? rows(list) : [paragraph(bold(`${group}:`)), ...indent(rows(list))],
    ),
    ...commandSections(method, layout, command, api).flatMap(sectionBlocks),
    ...routeSections(method).flatMap(sectionBlocks),
  ];
}

function environmentAndFiles(layout: Layout): string[] {
  const { name, hasHistory } = layout;
  return [
    '.SH ENVIRONMENT',
    ...rows([
      [
        variableOf(layout, 'OPT') ?? '',
        'Further options, quoted as in a shell. They win over the config files, and lose to the arguments.',
      ],
      ['XDG_CONFIG_HOME', 'The folder of the last config file; by default ~/.config.'],
      hasHistory && ['XDG_STATE_HOME', 'The folder of the history; by default ~/.local/state.'],
      ['PAGER, VIEWER', 'The programs for --page-result and --view-result.'],
      ['NO_COLOR, FORCE_COLOR', 'Turn colour off, or on.'],
      ['MCBAIN_THEME', 'The colours: dark, light or plain.'],
      [
        'COMPLETE_OPT_CI, COMPLETE_OPT_MAP_CASE, COMPLETE_OPT_EXP_IM_PATH',
        'With 0, tab completion minds case, tells - from _, or expands no shortened path.',
      ],
    ]),
    '.SH FILES',
    ...rows([
      [
        `/etc/${name}.conf, ~/${name}.conf, $XDG_CONFIG_HOME/${name}.conf`,
        'Options as key = value, under [profile=NAME], [subcommand=NAME], both or neither. The later file wins.',
      ],
      hasHistory && [`$XDG_STATE_HOME/${name}/history`, 'The journal for --undo and --redo.'],
    ]),
  ];
}

function exitRows(methods: readonly MethodManifest[]): Row[] {
  const meanings = new Map([
    [0, ['Success.']],
    [100, ['A usage error, or parameters that failed validation.']],
    [104, ['Something was not found.']],
    [130, ['Interrupted.']],
    [200, ['An unexpected failure.']],
  ]);
  for (const { status, code, description } of methods.flatMap(({ errors = [] }) => errors)) {
    const exit = Math.min(status - 300, 255);
    meanings.set(exit, [
      ...(meanings.get(exit) ?? []),
      description ? `${code}: ${description}` : `${code}.`,
    ]);
  }
  return [...meanings]
    .sort(([left], [right]) => left - right)
    .map(([exit, texts]) => [String(exit), [...new Set(texts)].join(' ')]);
}

/** The man page of the API as a program. */
export function renderMan(whole: Manifest, options: ManOptions = {}): string {
  const { manifest, layout, commands } = manualOf(whole, options);
  const { name = manifest.name, root } = layout;
  const methods = new Map(allMethods(manifest).map((method) => [method.fullName, method]));
  const top = methods.get(root.method ?? '');
  const table = optionTable(layout, top);
  const date = (options.date ?? new Date()).toISOString().slice(0, 10);
  const described = commands.flatMap((command) => {
    const method = methods.get(command.method ?? '');
    return method ? commandBlocks(command, method, layout, manifest) : [];
  });
  return joinBlocks([
    `.TH "${plain(name.toUpperCase().replace(/[^\w.+-]+/g, '_'))}" 1 ${date} "${plain(`${name} ${manifest.version ?? ''}`.trim())}"`,
    '.SH NAME',
    wrapLines(plain(`${name} - ${summaryOf(root.description) || `the ${manifest.name} API`}`)),
    '.SH SYNOPSIS',
    paragraph(bold(usageOf(layout, root, table))),
    ...(root.description && !top ? ['.SH DESCRIPTION', ...prose(root.description)] : []),
    ...(described.length > 0 ? [top ? '.SH DESCRIPTION' : '.SH COMMANDS', ...described] : []),
    '.SH OPTIONS',
    ...rows(commonRows(layout, table, top)),
    ...environmentAndFiles(layout),
    '.SH "EXIT STATUS"',
    ...rows(exitRows([...methods.values()])),
    paragraph(
      'Any other error exits with its status minus 300, unless the command sets a code of its own.',
    ),
  ]);
}
