import type { Command } from '../../../argv/commands.js';
import { type Layout, optionTable, variableOf } from '../../../argv/layout.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../../manifest/manifest.types.js';
import { say, sayLabel } from '../../../text/language/say.js';
import { summaryOf } from '../../../text/summary.js';
import { commandSections, exitCodeOf } from '../command-sections.js';
import type { Entry } from '../entries.js';
import { translated } from '../language.js';
import { type Manual, type ManualOptions, manualOf } from '../manual.js';
import { sampleLines } from '../samples.js';
import { deprecationText, routeSections, type Section } from '../sections.js';
import { commonRows, paramRows, type Row, usageOf } from '../usage.js';
import {
  bold,
  indent,
  joinBlocks,
  paragraph,
  plain,
  prose,
  taggedParagraph,
  taggedProse,
  verbatim,
  wrapLines,
} from './roff.js';

export interface ManOptions extends ManualOptions {
  /** The date at the foot of the page. By default, today. */
  readonly date?: Date | undefined;
}

function heading(title: string): string {
  const text = plain(say(title));
  return text.includes(' ') ? `.SH "${text}"` : `.SH ${text}`;
}

const rows = (list: readonly (Row | false)[]): string[] =>
  list
    .filter((row) => row !== false)
    .flatMap(([name, text, markdown]) => taggedProse(bold(name), markdown, text));

function entryBlocks(entries: readonly Entry[] = []): string[] {
  return entries.flatMap(({ term, facts, description, entries: inner }) => [
    taggedParagraph(bold(term), plain(facts)),
    ...indent([...prose(description), ...entryBlocks(inner)]),
  ]);
}

/** What an 80-column terminal leaves for a sample, after the page's margins. */
const SAMPLE_WIDTH = 64;

function sectionBlocks(section: Section): string[] {
  const { title, text = '', markdown, entries } = section;
  const lines = sampleLines(section, SAMPLE_WIDTH);
  const code = lines.length > 0 ? [verbatim(lines.join('\n'))] : [];
  return [
    paragraph(`${bold(sayLabel(title))} ${plain(text)}`),
    ...indent([...prose(markdown), ...entryBlocks(entries), ...code]),
  ];
}

function commandBlocks(
  command: Command,
  method: MethodManifest,
  layout: Layout,
  sections: readonly Section[],
): string[] {
  const table = optionTable(layout, method);
  return [
    ...(command.path.length > 0 ? [`.SS "${plain(command.path.join(' '))}"`] : []),
    paragraph(bold(usageOf(layout, command, table))),
    ...prose(command.description),
    ...(method.deprecated === undefined
      ? []
      : sectionBlocks({ title: 'Deprecated', text: deprecationText(method) })),
    ...[...paramRows(table, command)].flatMap(([group, list]) =>
      group === undefined
        ? rows(list)
        : [paragraph(bold(say('{0}:', group))), ...indent(rows(list))],
    ),
    ...sections.flatMap(sectionBlocks),
  ];
}

function environmentAndFiles(layout: Layout): string[] {
  const { name, hasHistory } = layout;
  return [
    heading('ENVIRONMENT'),
    ...rows([
      [
        variableOf(layout, 'OPT') ?? '',
        say(
          'Further options, quoted as in a shell. They win over the config files, and lose to the arguments.',
        ),
      ],
      ['XDG_CONFIG_HOME', say('The folder of the last config file; by default ~/.config.')],
      hasHistory && [
        'XDG_STATE_HOME',
        say('The folder of the history; by default ~/.local/state.'),
      ],
      ['PAGER, VIEWER', say('The programs for --page-result and --view-result.')],
      layout.hasLang && [
        'LANGUAGE, LC_ALL, LC_MESSAGES, LANG',
        say('The language, unless --lang is given.'),
      ],
      ['NO_COLOR, FORCE_COLOR', say('Turn colour off, or on.')],
      ['MCBAIN_THEME', say('The colours: dark, light or plain.')],
      [
        'COMPLETE_OPT_CI, COMPLETE_OPT_MAP_CASE, COMPLETE_OPT_EXP_IM_PATH',
        say('With 0, tab completion minds case, tells - from _, or expands no shortened path.'),
      ],
    ]),
    heading('FILES'),
    ...rows([
      [
        `/etc/${name}.conf, ~/${name}.conf, $XDG_CONFIG_HOME/${name}.conf`,
        say(
          'Options as key = value, under [profile=NAME], [subcommand=NAME], both or neither. The later file wins.',
        ),
      ],
      hasHistory && [`$XDG_STATE_HOME/${name}/history`, say('The journal for --undo and --redo.')],
    ]),
  ];
}

function exitRows(methods: readonly MethodManifest[]): Row[] {
  const meanings = new Map([
    [0, [say('Success.')]],
    [100, [say('A usage error, or parameters that failed validation.')]],
    [104, [say('Something was not found.')]],
    [130, [say('Interrupted.')]],
    [200, [say('An unexpected failure.')]],
  ]);
  for (const { status, code, description } of methods.flatMap(({ errors = [] }) => errors)) {
    const exit = exitCodeOf(status);
    meanings.set(exit, [
      ...(meanings.get(exit) ?? []),
      description ? say('{0}: {1}', code, description) : `${code}.`,
    ]);
  }
  return [...meanings]
    .sort(([left], [right]) => left - right)
    .map(([exit, texts]) => [String(exit), [...new Set(texts)].join(' ')]);
}

function typeBlocks({ type, definitionsFor }: Manual, sections: readonly Section[]): string[] {
  const blocks = [
    ...(type ? [...entryBlocks([type.definition]), ...type.users.flatMap(sectionBlocks)] : []),
    ...entryBlocks(definitionsFor(sections)),
  ];
  return blocks.length > 0 ? [heading('TYPES'), ...blocks] : [];
}

/** For a reader of code or of HTTP, the page is that of a library: it has methods, and no options. */
function libraryBlocks(manual: Manual): string[] {
  const { description } = manual.manifest;
  const methods = allMethods(manual.manifest).map((method) => ({
    ...method,
    sections: manual.sectionsOf(method),
  }));
  return [
    ...(description ? [heading('DESCRIPTION'), ...prose(description)] : []),
    ...(methods.length > 0 ? [heading('METHODS')] : []),
    ...methods.flatMap(({ fullName, sections }) => [
      `.SS "${plain(fullName)}"`,
      ...sections.flatMap(sectionBlocks),
    ]),
    ...typeBlocks(
      manual,
      methods.flatMap(({ sections }) => sections),
    ),
  ];
}

function programBlocks(manual: Manual, isAlone: boolean): string[] {
  const { manifest, layout, commands, wording } = manual;
  const { root } = layout;
  const methods = new Map(allMethods(manifest).map((method) => [method.fullName, method]));
  const top = methods.get(root.method ?? '');
  const table = optionTable(layout, top);
  const shown: Section[] = [];
  const described = commands.flatMap((command) => {
    const method = methods.get(command.method ?? '');
    if (!method) return [];
    const sections = commandSections(method, layout, command, manifest, { wording, isAlone });
    shown.push(...sections);
    return commandBlocks(
      command,
      method,
      layout,
      isAlone ? sections : [...sections, ...routeSections(method)],
    );
  });
  return [
    heading('SYNOPSIS'),
    paragraph(bold(usageOf(layout, root, table))),
    ...(root.description && !top ? [heading('DESCRIPTION'), ...prose(root.description)] : []),
    ...(described.length > 0
      ? [top ? heading('DESCRIPTION') : heading('COMMANDS'), ...described]
      : []),
    ...typeBlocks(manual, shown),
    heading('OPTIONS'),
    ...rows(commonRows(layout, table, top)),
    ...environmentAndFiles(layout),
    heading('EXIT STATUS'),
    ...rows(exitRows([...methods.values()])),
    paragraph(
      plain(
        say(
          'Any other error exits with its status minus 300, unless the command sets a code of its own.',
        ),
      ),
    ),
  ];
}

function writeMan(whole: Manifest, options: ManOptions): string {
  const manual = manualOf(whole, options);
  const { manifest, layout } = manual;
  const { name = manifest.name, root } = layout;
  const date = (options.date ?? new Date()).toISOString().slice(0, 10);
  const isLibrary = options.for === 'code' || options.for === 'http';
  return joinBlocks([
    `.TH "${plain(name.toUpperCase().replace(/[^\w.+-]+/g, '_'))}" ${isLibrary ? 3 : 1} ${date} "${plain(`${name} ${manifest.version ?? ''}`.trim())}"`,
    heading('NAME'),
    wrapLines(
      plain(`${name} - ${summaryOf(root.description) || say('the {0} API', manifest.name)}`),
    ),
    ...(isLibrary ? libraryBlocks(manual) : programBlocks(manual, options.for === 'cli')),
  ]);
}

/** The man page of the API as a program. */
export function renderMan(whole: Manifest, options: ManOptions = {}): string {
  return translated(writeMan, whole, options);
}
