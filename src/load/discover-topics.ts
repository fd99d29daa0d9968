import { bundleHooks } from '../core/declare/bundling.js';
import type { Topic } from '../core/declare/topic.js';
import { throwDefinitionError } from '../core/errors/declaring.js';
import { assembleTopics } from './assemble-topics.js';
import { importModule } from './import-module.js';
import { folderPath } from './list-modules.js';
import { scanTopics } from './scan-topics.js';

const { statSync } = process.getBuiltinModule('node:fs');

/**
 * Loads the default export of each module in a folder as a topic, keyed by its file name. A
 * subfolder becomes a topic that holds its own modules, and its `index` gives it methods. The
 * `index` of the folder itself is left out, so the API can be declared there.
 *
 * @example
 * createApi({ name: 'MyAPI', topics: await discoverTopics(new URL('./topics', import.meta.url)) });
 */
export async function discoverTopics(folder: string | URL): Promise<Record<string, Topic>> {
  const path = folderPath(folder);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throwDefinitionError('discoverTopics', `${path} is not a folder.`);
  }
  bundleHooks()?.onFolder?.('discoverTopics', path, String(folder));
  return assembleTopics(scanTopics(path), importModule);
}
