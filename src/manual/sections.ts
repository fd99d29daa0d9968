/** What the manual says of a method, in no particular format. */
import type { JsonSchema, MethodManifest } from '../manifest/manifest.types.js';
import { type Entry, keyEntries, paramEntry } from './entries.js';
import { factsOf } from './facts.js';

export interface Section {
  readonly title: string;
  /** Plain text that follows the title. */
  readonly text?: string | undefined;
  /** An author's Markdown. */
  readonly markdown?: string | undefined;
  readonly entries?: readonly Entry[];
}

/** The first line of a description. */
export function summaryOf(description: string | undefined): string {
  return description?.trim().split('\n', 1)[0]?.trim() ?? '';
}

/** A description without the indentation that a template literal gives it. */
export function dedent(description: string): string {
  const [first = '', ...rest] = description.trim().split(/\r?\n/);
  const margins = rest.filter((line) => line.trim()).map((line) => line.search(/\S/));
  // Text that starts right after the opening quote shows no margin, and may indent on purpose.
  const own = /^\s*\n([ \t]*)/.exec(description)?.[1]?.length ?? Math.min(...margins);
  const margin = Math.min(own, ...margins);
  return [first, ...rest.map((line) => line.slice(margin).trimEnd())].join('\n');
}

function resultSection(schema: JsonSchema): Section {
  const text = factsOf(schema).join(', ');
  return { title: 'Return type', text, markdown: schema.description, entries: keyEntries(schema) };
}

export function methodSections(method: MethodManifest): Section[] {
  const { description, params, returns } = method;
  const sections: (Section | false | '' | undefined)[] = [
    description && { title: 'Description', markdown: dedent(description) },
    {
      title: 'Parameters',
      text: params.length > 0 ? undefined : 'none',
      entries: params.map(paramEntry),
    },
    returns && resultSection(returns),
  ];
  return sections.filter((section) => typeof section === 'object');
}
