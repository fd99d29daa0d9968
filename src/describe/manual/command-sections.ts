/** What the manual says of a method on a command line. */

import type { Command } from '../../argv/commands.js';
import { type Layout, optionTable } from '../../argv/layout.js';
import { toWords } from '../../argv/to-words.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { say } from '../../text/language/say.js';
import { quoteWord } from '../../text/shell-words.js';
import { sourceOf } from '../examples/source.js';
import { outcomeSections, relationSections, type Section, securitySections } from './sections.js';

/** Each example as code and, where `command` can make that call, as a command line. */
export function exampleSections(
  method: MethodManifest,
  layout: Layout,
  command: Command | undefined,
): Section[] {
  if (!method.examples) return [];
  const table = optionTable(layout, method);
  return method.examples.map((example) => {
    const words = command && toWords(example.params, table, command);
    const line = words && [layout.title, ...[...command.path, ...words].map(quoteWord)].join(' ');
    const code = { language: 'ts', code: sourceOf(example, method) } as const;
    return {
      title: 'Example',
      text: example.summary,
      samples: line ? [code, { language: 'sh', code: line }] : [code],
    };
  });
}

/** What follows the options in help and in the man page. */
export function commandSections(
  method: MethodManifest,
  layout: Layout,
  command: Command,
  api: Manifest,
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
  const outcome = outcomeSections(method, api).filter(
    ({ title }) => !['Marks', 'Meta', 'Tags'].includes(title),
  );
  const examples = exampleSections(method, layout, command).filter(({ samples }) =>
    samples?.some(({ language }) => language === 'sh'),
  );
  return [
    ...signatures,
    ...relationSections(method, flag),
    ...securitySections(method, api),
    ...outcome,
    ...examples,
  ];
}
