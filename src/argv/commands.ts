/** The tree of a program's subcommands. */

import { type Descent, descend } from '../core/api/name-tree.js';
import { checkKeys, throwDefinitionError } from '../core/errors/declaring.js';
import { didYouMean, nearMiss } from '../core/errors/near-miss.js';
import type { Manifest, TopicManifest } from '../manifest/manifest.types.js';
import { kebabCase } from '../text/case.js';
import { say } from '../text/language/say.js';
import type { ProgramOptions, Subcommand } from './options.types.js';

/** A subcommand: it either calls a method or groups other subcommands. */
export interface Command extends Subcommand {
  /** The words that lead to it. */
  readonly path: readonly string[];
  readonly description?: string | undefined;
  readonly key?: string | undefined;
  /** The method's first tag, which help lists it under. */
  readonly tag?: string | undefined;
  readonly children: Map<string, Command>;
}

/** Shared by all methods, since nothing can be put under one. */
const NO_CHILDREN = new Map<string, Command>();

function groupOf(
  path: readonly string[],
  topic: Pick<TopicManifest, 'topics' | 'description'> & Partial<TopicManifest>,
): Command {
  const children = new Map<string, Command>();
  for (const { name, fullName: method, description, tags } of topic.methods ?? []) {
    children.set(name, {
      path: [...path, name],
      method,
      description,
      tag: tags?.[0],
      children: NO_CHILDREN,
    });
  }
  for (const inner of topic.topics) children.set(inner.name, groupOf([...path, inner.name], inner));
  return { path, key: topic.key, description: topic.description, children };
}

/** The names in a word such as `math.add`. */
export function partsOf(word: string, separator: string): string[] {
  return word.split(separator).flatMap((part) => part.split('.'));
}

/** Finds a subcommand by its name, that name in kebab-case, or a topic's key, such as `Math`. */
function childOf({ children }: Command, name: string): Command | undefined {
  return (
    children.get(name) ??
    [...children].find(([own, { key }]) => key === name || kebabCase(own) === name)?.[1]
  );
}

/** Follows names down from a group, as far as they lead. */
export function followNames(group: Command, names: readonly string[]): Descent<Command> {
  return descend(group, names, childOf);
}

/** Finds a subcommand by a path whose names are joined by spaces, dots or the separator. */
export function commandAt(root: Command, name: string, separator: string): Command | undefined {
  const parts = name
    .trim()
    .split(/\s+/)
    .flatMap((word) => partsOf(word, separator));
  const { node, missing } = followNames(root, parts);
  return missing === undefined ? node : undefined;
}

/** Every command under a group that calls a method. */
export function leavesOf(group: Command, { withHidden = false } = {}): Command[] {
  return [...group.children.values()]
    .filter((child) => withHidden || !child.hidden)
    .flatMap((child) => (child.method ? child : leavesOf(child, { withHidden })));
}

/** Finds a method that the options of `runCli` refer to. Throws a `DefinitionError` if there is none. */
export function declaredCommand(root: Command, name: string, separator: string): Command {
  const command = commandAt(root, name, separator);
  if (command?.method) return command;
  const names = leavesOf(root).map(({ path }) => path.join(separator));
  return throwDefinitionError(
    'runCli',
    `there is no method ${name}.${didYouMean(nearMiss(name, names))}`,
  );
}

function addSubcommand(root: Command, name: string, own: Subcommand, separator: string): void {
  checkKeys(`Subcommand ${name}`, 'key', own, ['method', 'params', 'summary', 'hidden']);
  const base =
    (own.method === undefined && commandAt(root, name, separator)) ||
    declaredCommand(root, own.method ?? name, separator);
  const path = own.method === undefined ? base.path : partsOf(name, separator);
  let group = root;
  for (const [depth, part] of path.slice(0, -1).entries()) {
    const inner: Command = group.children.get(part) ?? {
      path: path.slice(0, depth + 1),
      children: new Map(),
    };
    if (inner.method)
      throwDefinitionError(
        `Subcommand ${name}`,
        `${part} is a method, so nothing can be under it.`,
      );
    group.children.set(part, inner);
    group = inner;
  }
  const { hidden = false, params = {} } = own;
  const summary = own.summary === undefined ? base.description : say(own.summary);
  group.children.set(path.at(-1) ?? name, { ...base, path, hidden, params, description: summary });
}

export function commandTree(
  outline: Manifest,
  { method, subcommands = {} }: ProgramOptions,
): Command {
  const { separator } = outline;
  const root = groupOf([], outline);
  for (const [name, own] of Object.entries(subcommands)) addSubcommand(root, name, own, separator);
  return method === undefined ? root : { ...declaredCommand(root, method, separator), path: [] };
}
