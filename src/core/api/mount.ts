import type { ApiDefinition, MountedMethod, MountedTopic } from '../call/mounted.types.js';
import type { MethodDefinition } from '../declare/method.types.js';
import { isTopic, nameOfTopic, type Topics } from '../declare/topic.js';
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

type Placing = Pick<MountedTopic, 'key' | 'name' | 'description' | 'use' | 'setups' | 'inner'>;

function placeTopic(
  api: ApiDefinition,
  parent: MountedTopic | undefined,
  placing: Placing,
): MountedTopic {
  return {
    ...placing,
    fullName: joinName(api, parent, placing.name),
    parent,
    methods: [],
    topics: [],
  };
}

function placeMethod(
  api: ApiDefinition,
  topic: MountedTopic,
  method: MethodDefinition,
  inner?: MountedMethod,
): MountedMethod {
  const name = joinName(api, topic, method.name);
  const mounted: MountedMethod = { name, method, topic, api, inner, run: undefined };
  topic.methods.push(mounted);
  api.methods.set(name, mounted);
  return mounted;
}

/** Mounts a whole API as the topic `key`. Its own middleware comes after that of the topics around it. */
function mountApi(
  api: ApiDefinition,
  parent: MountedTopic | undefined,
  key: string,
  inner: ApiDefinition,
): MountedTopic {
  const around = (parent ?? api).use;
  const setupKey = Symbol(inner.name);
  const setups = [
    ...(parent?.setups ?? []),
    ...(inner.setup ? [{ key: setupKey, at: around.length }] : []),
  ];
  const mounts = new Map<MountedMethod, MountedMethod>();

  function copy(topic: MountedTopic, above: MountedTopic): MountedTopic {
    const placed = placeTopic(api, above, {
      ...topic,
      use: [...around, ...topic.use],
      setups: [...setups, ...topic.setups.map(({ key, at }) => ({ key, at: around.length + at }))],
    });
    for (const one of topic.methods)
      mounts.set(one, Object.assign(placeMethod(api, placed, one.method, one), { mounts }));
    placed.topics.push(...topic.topics.map((child) => copy(child, placed)));
    return placed;
  }

  const root = placeTopic(api, parent, {
    key,
    name: key.toLowerCase(),
    description: inner.description,
    use: [...around, ...inner.use],
    setups,
    inner: { api: inner, key: setupKey },
  });
  root.topics.push(...inner.topics.map((topic) => copy(topic, root)));
  return root;
}

/** Gives each topic and method its full name, and indexes the methods by it. */
export function mount(api: ApiDefinition, topics: Topics, parent?: MountedTopic): MountedTopic[] {
  return Object.entries(topics).map(([key, topic]) => {
    if (!isTopic(topic)) return mountApi(api, parent, key, topic['~api'] as ApiDefinition); // as `createApi` made it
    const { description, methods, topics: inner, use } = topic['~topic'];
    const placed = placeTopic(api, parent, {
      key,
      name: nameOfTopic(key, topic),
      description,
      use: [...(parent ?? api).use, ...use],
      setups: parent?.setups ?? [],
    });
    for (const { '~method': method } of methods) placeMethod(api, placed, method);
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
