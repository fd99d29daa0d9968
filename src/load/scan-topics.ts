/** Finds the modules that `discoverTopics` loads. */
import { throwDefinitionError } from '../core/errors/declaring.js';
import type { TopicTree } from './assemble-topics.js';
import { MODULE_EXTENSIONS } from './extensions.js';
import { IGNORED } from './list-modules.js';

const { readdirSync, realpathSync, statSync } = process.getBuiltinModule('node:fs');
const { extname, join } = process.getBuiltinModule('node:path');

interface Source {
  file?: string;
  folder?: string;
}

const preference = (file: string): number => MODULE_EXTENSIONS.indexOf(extname(file));

/** The modules and subfolders of a folder, by key. */
function sourcesIn(folder: string): Map<string, Source> {
  const sources = new Map<string, Source>();
  for (const name of readdirSync(folder).sort()) {
    if (IGNORED.test(name)) continue;
    const path = join(folder, name);
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    if (!isFolder && preference(name) === -1) continue;
    const key = isFolder ? name : name.slice(0, -extname(name).length);
    const source = sources.get(key) ?? {};
    if (isFolder) source.folder = path;
    else if (!source.file || preference(name) < preference(source.file)) source.file = path;
    sources.set(key, source);
  }
  return sources;
}

/** A file and a folder that share a name are one topic. The `index` of `folder` itself is left out. */
export function scanTopics(folder: string, above: readonly string[] = []): TopicTree {
  const real = realpathSync(folder);
  if (above.includes(real))
    throwDefinitionError(folder, 'this link leads back to a folder that holds it.');
  return Array.from(sourcesIn(folder), ([key, source]) => {
    const file = key === 'index' ? undefined : source.file;
    if (!source.folder) return { key, file };
    const index = sourcesIn(source.folder).get('index')?.file;
    if (file && index) throwDefinitionError(file, `${index} declares the same topic.`);
    return { key, file: file ?? index, inner: scanTopics(source.folder, [...above, real]) };
  });
}
