import { isTopic, type Topic, topic } from '../core/declare/topic.js';
import { throwDefinitionError } from '../core/errors/declaring.js';
import { MODULE_EXTENSIONS } from './extensions.js';
import { exportCandidates, importModule } from './import-module.js';
import { folderPath, IGNORED } from './list-modules.js';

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

async function loadTopic(file: string): Promise<Topic> {
  const found = exportCandidates(await importModule(file), 'default').find(isTopic);
  return (
    found ??
    throwDefinitionError(
      file,
      'its default export is not a topic. Start its name with _ to leave it out.',
    )
  );
}

/** The topic of a file, of a folder, or of both when they share a name. */
async function topicFrom(
  { file, folder }: Source,
  above: readonly string[],
): Promise<Topic | undefined> {
  if (!folder) return file ? loadTopic(file) : undefined;
  const index = sourcesIn(folder).get('index')?.file;
  if (file && index) throwDefinitionError(file, `${index} declares the same topic.`);
  const main = file ?? index;
  const own = main ? (await loadTopic(main))['~topic'] : undefined;
  const found = await topicsIn(folder, above);
  if (!own && Object.keys(found).length === 0) return undefined;
  // A topic that the module already lists keeps the key that it was given there.
  const listed = Object.entries(own?.topics ?? {});
  const added = Object.entries(found).filter(([key, inner]) =>
    listed.every(
      ([ownKey, known]) => known !== inner && ownKey.toLowerCase() !== key.toLowerCase(),
    ),
  );
  return topic({ methods: [], ...own, topics: Object.fromEntries([...listed, ...added]) });
}

async function topicsIn(folder: string, above: readonly string[]): Promise<Record<string, Topic>> {
  const real = realpathSync(folder);
  if (above.includes(real))
    throwDefinitionError(folder, 'this link leads back to a folder that holds it.');
  const topics: [string, Topic][] = [];
  for (const [key, source] of sourcesIn(folder)) {
    if (key === 'index') delete source.file;
    const found = await topicFrom(source, [...above, real]);
    if (found) topics.push([key, found]);
  }
  return Object.fromEntries(topics);
}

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
  return topicsIn(path, []);
}
