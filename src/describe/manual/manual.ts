/** The model that every format of the manual is rendered from. */
import { type Command, leavesOf } from '../../argv/commands.js';
import { type Layout, layoutOf } from '../../argv/layout.js';
import type { ProgramOptions } from '../../argv/options.types.js';
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { allMethods, narrowToTarget } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { quoteWord } from '../../text/shell-words.js';
import { withoutInternal } from '../without-internal.js';
import type { Entry } from './entries.js';
import { LOCAL_SERVER } from './http-sections.js';
import { type NamedType, NamedTypes } from './named-types.js';
import { generalSections, READERS, type Reader, WORDS } from './readers.js';
import { search } from './search.js';
import type { Section } from './sections.js';
import { definitionOf, definitionsFor, usersSections } from './type-sections.js';
import type { Wording } from './wording.js';

export { search };

export interface ManualOptions {
  /** The topic, method or named type to show, such as `Math`, `Math.add` or `Place`. By default, the whole API. */
  readonly target?: string | undefined;
  /** Keeps only the methods whose manual has each of these words. */
  readonly search?: string | undefined;
  /** What you pass to `runCli`, so that command lines are those of your program. */
  readonly program?: ProgramOptions | undefined;
  /** What each command line starts with. By default the program's name, or else `mcbain call MyAPI`. `false` leaves them out of examples. */
  readonly command?: string | false | undefined;
  /** A language of the API's `translations`, such as `fr`. By default, English. */
  readonly lang?: string | undefined;
  /** Shows each method as one kind of caller sees it. */
  readonly for?: Reader | undefined;
  /** Writes named types out where they are used, and not once under "Types". */
  readonly expand?: boolean | undefined;
  /** The address of the server, for samples with curl. The default is `http://127.0.0.1:3000`. */
  readonly url?: string | undefined;
}

export interface Manual {
  /** The manifest, narrowed to the target and the search. */
  readonly manifest: Manifest;
  readonly layout: Layout;
  /** The commands that call a method, in the order of help. */
  readonly commands: readonly Command[];
  readonly wording: Required<Wording>;
  /** The target, if that is a named type. The manifest then has no topics. */
  readonly type: { readonly definition: Entry; readonly users: readonly Section[] } | undefined;
  sectionsOf(method: MethodManifest): Section[];
  /** What goes under "Types" on a page with these sections. It leaves out the target. */
  definitionsFor(sections: readonly Section[]): Entry[];
}

/** The part of an API that a target names. A topic or a method wins over a type of the same name. */
function narrow(whole: Manifest, target: string, types: NamedTypes): [Manifest, NamedType?] {
  try {
    return [narrowToTarget(whole, target)];
  } catch (error) {
    const type = types.find(target);
    if (!type) throw error;
    return [{ ...whole, topics: [] }, type];
  }
}

/** `usualWords` are those for a manual with no one kind of reader. One that `isRemote` has no internal methods. */
export function manualOf(
  given: Manifest,
  options: ManualOptions,
  usualWords: Wording['words'] = 'rules',
  isRemote = options.for === 'http',
): Manual {
  const whole = isRemote ? withoutInternal(given) : given;
  const {
    target = '',
    program,
    command,
    for: reader,
    expand,
    url: server = LOCAL_SERVER,
  } = options;
  if (reader !== undefined && !Object.hasOwn(READERS, reader))
    throwDefinitionError('The manual', "for must be 'code', 'cli' or 'http'.");
  const usual = program ? undefined : `mcbain call ${quoteWord(whole.name)}`;
  const title = typeof command === 'string' ? command : usual;
  const layout = layoutOf(given, program ?? {}, { title });
  const hidden = new Set<string | undefined>(
    isRemote
      ? allMethods(given).flatMap(({ internal, fullName }) => (internal ? fullName : []))
      : [],
  );
  const commands = (layout.root.method ? [layout.root] : leavesOf(layout.root)).filter(
    ({ method }) => !hidden.has(method),
  );
  const plain = new Map(
    commands
      .filter(({ params = {} }) => command !== false && Object.keys(params).length === 0)
      .map((one) => [one.method, one]),
  );
  const wording = {
    words: reader ? WORDS[reader] : usualWords,
    types: new NamedTypes(whole),
    expands: expand,
  };
  const [part, named] = narrow(whole, target, wording.types);
  const manifest =
    options.search === undefined ? part : search(part, options.search, wording.types);
  const type = named && {
    definition: definitionOf(named, wording),
    users: usersSections(named, whole, wording),
  };
  const write = reader ? READERS[reader] : generalSections;
  return {
    manifest,
    layout,
    commands,
    wording,
    type,
    sectionsOf: (method) =>
      write(method, { api: whole, wording, layout, command: plain.get(method.fullName), server }),
    definitionsFor: (sections) =>
      definitionsFor(type ? [type.definition] : sections, wording).filter(
        ({ term }) => term !== named?.name,
      ),
  };
}
