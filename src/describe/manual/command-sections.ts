/** What the manual says of a method on a command line. */

import type { Command } from '../../argv/commands.js';
import { type Layout, optionTable } from '../../argv/layout.js';
import { toWords } from '../../argv/to-words.js';
import type { ErrorManifest, Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { say } from '../../text/language/say.js';
import { quoteWord } from '../../text/shell-words.js';
import { sourceOf } from '../examples/source.js';
import { accessSections, outcomeSections, relationSections, type Section } from './sections.js';
import { optionEntries, usageOf } from './usage.js';
import { UNNAMED } from './wording.js';

/** Each example as code and, where `command` can make that call, as a command line. */
export function exampleSections(
  method: MethodManifest,
  layout: Layout,
  command: Command | undefined,
): Section[] {
  if (!method.examples) return [];
  const table = optionTable(layout, method);
  // A parameter that is itself named like `configJson` takes text, in which spaces count.
  const flags = new Set(table.fields.flatMap((field) => table.flagsOf(field)));
  const jsonOptions = [...flags].map((flag) => `${flag}-json`).filter((flag) => !flags.has(flag));
  return method.examples.map((example) => {
    const words = command && toWords(example.params, table, command);
    const line = words && [layout.title, ...[...command.path, ...words].map(quoteWord)].join(' ');
    const code = { language: 'ts', code: sourceOf(example, method) } as const;
    return {
      title: 'Example',
      text: example.summary,
      samples: line ? [code, { language: 'sh', code: line, jsonOptions }] : [code],
    };
  });
}

export const exitCodeOf = (status: number): number => Math.min(status - 300, 255);

/** The usage line and the options. */
export function usageSections(method: MethodManifest, layout: Layout, command: Command): Section[] {
  const table = optionTable(layout, method);
  const entries = optionEntries(table, command).map(([, entry]) => entry);
  const usage = { title: 'Usage', text: usageOf(layout, command, table) };
  return entries.length > 0 ? [usage, { title: 'Options', entries }] : [usage];
}

/** What follows the options. A page that `isAlone` is for no other reader, so it has exit codes and no code. */
export function commandSections(
  method: MethodManifest,
  layout: Layout,
  command: Command,
  api: Manifest,
  { wording = UNNAMED, isAlone = false } = {},
): Section[] {
  const table = optionTable(layout, method);
  const flag = (name: string): string => table.flagOfParam(name);
  const signatures = (method.signatures ?? []).map(({ params }, index) => ({
    title: index === 0 ? 'Give either' : 'Or',
    text:
      params
        .filter(({ hidden, required }) => required || !hidden)
        .map(({ name, required }) => (required ? flag(name) : `[${flag(name)}]`))
        .join(' ') || say('none of these'),
  }));
  const outcomeOf = ({ status }: ErrorManifest): string => say('exit code {0}', exitCodeOf(status));
  const outcome = outcomeSections(method, api, wording, isAlone ? { outcomeOf } : {}).filter(
    ({ title }) => !['Marks', 'Meta', 'Tags'].includes(title),
  );
  const examples = exampleSections(method, layout, command).flatMap((example) => {
    const samples = example.samples?.filter(({ language }) => language === 'sh') ?? [];
    return samples.length === 0 ? [] : isAlone ? { ...example, samples } : example;
  });
  return [
    ...signatures,
    ...relationSections(method, flag),
    ...accessSections(method, api, wording),
    ...outcome,
    ...examples,
  ];
}
