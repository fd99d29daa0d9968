/** A process that loads a program from its sources, and reports what a bundler cannot see. */

import { apiOfMethod } from '../../../../src/core/api/call-method.js';
import { isApi } from '../../../../src/core/api/create-api.js';
import { isMethod } from '../../../../src/core/declare/topic.js';
import { propertyOf } from '../../../../src/core/values/type-guards.js';
import type { TopicTree } from '../../../../src/load/assemble-topics.js';
import { importModule } from '../../../../src/load/import-module.js';
import { scanTopics } from '../../../../src/load/scan-topics.js';
import { sourcesOf } from '../../validators-module.js';
import { loadProgram, report } from './report.js';

export interface Inspection {
  /** The API is behind a server. */
  readonly isRemote: boolean;
  /** The source of each validator, by fingerprint. */
  readonly validators: Readonly<Record<string, string>>;
  /** The folders of `discoverTopics`. */
  readonly topicFolders: readonly { folder: string; given: string; tree: TopicTree }[];
  /** The folders of `moduleNames`. */
  readonly pluginFolders: readonly string[];
  /** The native addons that were loaded. */
  readonly addons: readonly string[];
}

const [reportFile = '', entry = ''] = process.argv.slice(2);

await report(reportFile, async (): Promise<Inspection> => {
  const topicFolders: Inspection['topicFolders'][number][] = [];
  const pluginFolders: string[] = [];
  const addons: string[] = [];
  const { dlopen } = process;
  process.dlopen = (...given) => {
    addons.push(given[1]);
    dlopen.apply(process, given);
  };
  const source = await loadProgram(entry, () => importModule(entry), {
    onFolder(by, folder, given) {
      if (by === 'moduleNames') pluginFolders.push(folder);
      else topicFolders.push({ folder, given, tree: scanTopics(folder) });
    },
  });
  const api = isMethod(source)
    ? apiOfMethod(source)
    : [source, propertyOf(source, 'default')].find(isApi);
  const validators = Array.from(api ? sourcesOf(api) : [], ([key, one]) => [key, one.source]);
  return {
    isRemote: !api,
    validators: Object.fromEntries(validators),
    topicFolders,
    pluginFolders,
    addons,
  };
});
