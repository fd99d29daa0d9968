/** The model that every format of the manual is rendered from. */
import { type Command, leavesOf } from '../../argv/commands.js';
import { type Layout, layoutOf } from '../../argv/layout.js';
import type { ProgramOptions } from '../../argv/options.types.js';
import { narrowToTarget } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest, TopicManifest } from '../../manifest/manifest.types.js';
import { quoteWord } from '../../text/shell-words.js';
import { routeName } from './access.js';
import { exampleSections } from './command-sections.js';
import type { Entry } from './entries.js';
import { methodSections, type Section } from './sections.js';

export interface ManualOptions {
  /** The topic or method to show, such as `Math` or `Math.add`. By default, the whole API. */
  readonly target?: string | undefined;
  /** What you pass to `runCli`, so that command lines are those of your program. */
  readonly program?: ProgramOptions | undefined;
  /** What each command line starts with. By default the program's name, or else `mcbain call MyAPI`. */
  readonly command?: string | undefined;
  /** A language of the API's `translations`, such as `fr`. By default, English. */
  readonly lang?: string | undefined;
}

export interface Manual {
  /** The manifest, narrowed to the target. */
  readonly manifest: Manifest;
  readonly layout: Layout;
  /** The commands that call a method, in the order of help. */
  readonly commands: readonly Command[];
  readonly sectionsOf: (method: MethodManifest) => Section[];
}

export function manualOf(
  whole: Manifest,
  { target = '', program, command }: ManualOptions,
): Manual {
  const title = command ?? (program ? undefined : `mcbain call ${quoteWord(whole.name)}`);
  const layout = layoutOf(whole, program ?? {}, { title });
  const commands = layout.root.method ? [layout.root] : leavesOf(layout.root);
  const plain = new Map(
    commands
      .filter(({ params = {} }) => Object.keys(params).length === 0)
      .map((one) => [one.method, one]),
  );
  return {
    manifest: narrowToTarget(whole, target),
    layout,
    commands,
    sectionsOf: (method) => [
      ...methodSections(method, whole),
      ...exampleSections(method, layout, plain.get(method.fullName)),
    ],
  };
}

const entryTexts = (entries: readonly Entry[] = []): unknown[] =>
  entries.flatMap(({ term, description, entries: inner }) => [
    term,
    description,
    ...entryTexts(inner),
  ]);

/** Keeps the methods whose name, routes or manual contains every word, ignoring case. */
export function search(manifest: Manifest, words: string): Manifest {
  const fold = (text: string): string => text.toLowerCase().normalize();
  function matches(method: MethodManifest): boolean {
    const texts = methodSections(method, manifest).flatMap(({ markdown, entries }) => [
      markdown,
      ...entryTexts(entries),
    ]);
    const routes = method.routes?.map(routeName);
    const text = fold(
      [method.fullName, routes, method.tags, method.deprecated, ...texts].join('\n'),
    );
    return fold(words)
      .split(/\s+/)
      .every((word) => text.includes(word));
  }
  const filterTopics = (topics: readonly TopicManifest[]): TopicManifest[] =>
    topics
      .map((topic) => ({
        ...topic,
        methods: topic.methods.filter(matches),
        topics: filterTopics(topic.topics),
      }))
      .filter(({ methods, topics: inner }) => methods.length + inner.length > 0);
  return { ...manifest, topics: filterTopics(manifest.topics) };
}
