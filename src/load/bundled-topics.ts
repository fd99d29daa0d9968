/** What stands for `discoverTopics` in a program that `mcbain bundle` has made. */
import type { Topic } from '../core/declare/topic.js';
import { throwDefinitionError } from '../core/errors/declaring.js';
import { assembleTopics, type Load, type TopicTree } from './assemble-topics.js';
import { folderPath } from './list-modules.js';

const { resolve } = process.getBuiltinModule('node:path');

export interface BundledFolder {
  /** The path from the module that calls `discoverTopics`. */
  readonly fromCaller: string;
  /** The argument, if it was relative to the working folder. */
  readonly given: string | undefined;
  readonly tree: TopicTree;
}

/** `home` is the folder of the bundle, which every module in it takes for its own. */
export function bundledDiscovery(
  folders: readonly BundledFolder[],
  home: string,
  load: Load,
): (folder: string | URL) => Promise<Record<string, Topic>> {
  return async (folder) => {
    const found =
      folders.find(({ given }) => given === String(folder)) ??
      folders.find(({ fromCaller }) => resolve(home, fromCaller) === folderPath(folder)) ??
      throwDefinitionError(
        'discoverTopics',
        `${folder} is not in the bundle. Call it while the API loads, with a folder such as new URL('./topics', import.meta.url) of the same module.`,
      );
    return assembleTopics(found.tree, load);
  };
}
