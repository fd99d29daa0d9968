import type { ApiDefinition, MountedMethod, MountedTopic } from '../call/mounted.types.js';
import { nameOfTopic, type Topics } from '../declare/topic.js';
import { throwDefinitionError } from '../errors/declaring.js';

function joinName(api: ApiDefinition, parent: MountedTopic | undefined, name: string): string {
  const fullName = parent ? `${parent.fullName}${api.separator}${name}` : name;
  // Splitting also finds a separator that forms only where two names meet, as in a_ + __ + b.
  // No name holds a dot.
  if (api.separator !== '.' && fullName.split(api.separator).at(-1) !== name) {
    throwDefinitionError(
      `API ${api.name}`,
      `the name ${name} clashes with the separator ${api.separator}.`,
    );
  }
  return fullName;
}

/** Gives each topic and method its full name, and indexes the methods by it. */
export function mount(api: ApiDefinition, topics: Topics, parent?: MountedTopic): MountedTopic[] {
  return Object.entries(topics).map(([key, topic]) => {
    const { description, methods, topics: inner, use: own } = topic['~topic'];
    const name = nameOfTopic(key, topic);
    const fullName = joinName(api, parent, name);
    const use = [...(parent ?? api).use, ...own];
    const placed: MountedTopic = {
      key,
      name,
      fullName,
      description,
      parent,
      use,
      methods: [],
      topics: [],
    };
    for (const { '~method': method } of methods) {
      const name = joinName(api, placed, method.name);
      const mounted: MountedMethod = { name, method, topic: placed, api, run: undefined };
      placed.methods.push(mounted);
      api.methods.set(name, mounted);
    }
    placed.topics.push(...mount(api, inner, placed));
    for (const { fullName } of placed.topics) {
      if (api.methods.has(fullName)) {
        throwDefinitionError(
          `API ${api.name}`,
          `${fullName} is the name of both a topic and a method.`,
        );
      }
    }
    return placed;
  });
}
