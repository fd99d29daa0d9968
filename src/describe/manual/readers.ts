/** What a manual says of a method to each kind of reader. */

import type { Command } from '../../argv/commands.js';
import type { Layout } from '../../argv/layout.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { say } from '../../text/language/say.js';
import { sourceOf } from '../examples/source.js';
import { synopsisSection } from './code-sections.js';
import { commandSections, exampleSections, usageSections } from './command-sections.js';
import { badRequestEntry, curlSections, requestSections } from './http-sections.js';
import {
  accessSections,
  introSections,
  outcomeSections,
  paramSections,
  routeSections,
  type Section,
} from './sections.js';
import type { Wording } from './wording.js';

/** A caller in TypeScript, on a command line, or over HTTP. */
export type Reader = 'code' | 'cli' | 'http';

export const WORDS: Readonly<Record<Reader, Wording['words']>> = {
  code: 'typescript',
  cli: 'rules',
  http: 'json',
};

export interface Setting {
  readonly api: Manifest;
  readonly wording: Wording;
  readonly layout: Layout;
  /** The command that calls the method, if there is one. */
  readonly command: Command | undefined;
  readonly server: string;
}

type Write = (method: MethodManifest, setting: Setting) => Section[];

/** An HTTP caller is also told how a refusal of its parameters looks. */
function httpOutcome(method: MethodManifest, { api, wording }: Setting): Section[] {
  const hasParams = method.params.length > 0 || method.signatures !== undefined;
  const isDeclared = method.errors?.some(({ code }) => code === 'BadRequest');
  const more = hasParams && !isDeclared ? [badRequestEntry(method, api, wording)] : [];
  return outcomeSections(method, api, wording, { more });
}

/** Every reader at once. The reference page, with its `page` words, is read beside a server. */
export const generalSections: Write = (method, setting) => {
  const { api, wording, layout, command } = setting;
  return [
    ...introSections(method),
    ...routeSections(method),
    ...accessSections(method, api, wording),
    ...paramSections(method, wording),
    ...(wording.words === 'page'
      ? httpOutcome(method, setting)
      : outcomeSections(method, api, wording)),
    ...exampleSections(method, layout, command),
  ];
};

export const READERS: Readonly<Record<Reader, Write>> = {
  code: (method, { api, wording }) => [
    ...introSections(method),
    synopsisSection(method, wording),
    ...accessSections(method, api, wording),
    ...paramSections(method, wording),
    ...outcomeSections(method, { ...api, routeErrors: {} }, wording),
    ...(method.examples ?? []).map(
      (example): Section => ({
        title: 'Example',
        text: example.summary,
        samples: [{ language: 'ts', code: sourceOf(example, method) }],
      }),
    ),
  ],

  cli(method, { api, wording, layout, command }) {
    if (!command)
      return [...introSections(method), { title: 'Usage', text: say('no command calls it') }];
    return [
      ...introSections(method),
      ...usageSections(method, layout, command),
      ...commandSections(method, layout, command, api, { wording, isAlone: true }),
    ];
  },

  http: (method, setting) => [
    ...introSections(method),
    ...requestSections(method, setting.api),
    ...accessSections(method, setting.api, setting.wording),
    ...paramSections(method, setting.wording),
    ...httpOutcome(method, setting),
    ...curlSections(method, setting.api, setting.server),
  ],
};
