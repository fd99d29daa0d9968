/** Makes topics of the modules that were found in a folder. */
import { isTopic, type Topic, topic } from '../core/declare/topic.js';
import { throwDefinitionError } from '../core/errors/declaring.js';
import { type Exports, exportCandidates } from './exports.js';

/** `inner` is what a subfolder holds. */
export type TopicTree = readonly {
  readonly key: string;
  readonly file?: string | undefined;
  readonly inner?: TopicTree;
}[];

export type Load = (file: string) => Promise<Exports>;

async function loadTopic(file: string, load: Load): Promise<Topic> {
  const found = exportCandidates(await load(file), 'default').find(isTopic);
  return (
    found ??
    throwDefinitionError(
      file,
      'its default export is not a topic. Start its name with _ to leave it out.',
    )
  );
}

/** The topic of a file, of a folder, or of both. */
async function topicFrom(
  { file, inner }: TopicTree[number],
  load: Load,
): Promise<Topic | undefined> {
  const main = file ? await loadTopic(file, load) : undefined;
  if (!inner) return main;
  const own = main?.['~topic'];
  const found = await assembleTopics(inner, load);
  if (!own && Object.keys(found).length === 0) return undefined;
  // A topic that the module already lists keeps the key that it was given there.
  const listed = Object.entries(own?.topics ?? {});
  const added = Object.entries(found).filter(([key, one]) =>
    listed.every(([ownKey, known]) => known !== one && ownKey.toLowerCase() !== key.toLowerCase()),
  );
  return topic({ methods: [], ...own, topics: Object.fromEntries([...listed, ...added]) });
}

export async function assembleTopics(tree: TopicTree, load: Load): Promise<Record<string, Topic>> {
  const topics: [string, Topic][] = [];
  for (const branch of tree) {
    const found = await topicFrom(branch, load);
    if (found) topics.push([branch.key, found]);
  }
  return Object.fromEntries(topics);
}
