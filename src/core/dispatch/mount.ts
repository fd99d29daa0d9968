import { nameOfTopic, type Topics } from '../declare/topic.js';
import { refuse } from '../errors/declaring.js';
import type { ApiDefinition, MountedTopic, Route } from './mounted.types.js';

function join(api: ApiDefinition, parent: MountedTopic | undefined, name: string): string {
  const fullName = parent ? `${parent.fullName}${api.separator}${name}` : name;
  // Splitting also finds a separator that forms only where two names meet, as in a_ + __ + b.
  if (fullName.split(api.separator).at(-1) !== name) {
    refuse(`API ${api.name}`, `the name ${name} clashes with the separator ${api.separator}.`);
  }
  return fullName;
}

/** Gives each topic and method its full name, and enters the methods in the API's routes. */
export function mount(api: ApiDefinition, topics: Topics, parent?: MountedTopic): MountedTopic[] {
  return Object.entries(topics).map(([key, topic]) => {
    const { description, methods, topics: inner, use: own } = topic['~topic'];
    const name = nameOfTopic(key, topic);
    const fullName = join(api, parent, name);
    const use = [...(parent ?? api).use, ...own];
    const mounted: MountedTopic = {
      key,
      name,
      fullName,
      description,
      parent,
      use,
      routes: [],
      topics: [],
    };
    for (const { '~method': method } of methods) {
      const name = join(api, mounted, method.name);
      const route: Route = { name, method, topic: mounted, api, run: undefined };
      mounted.routes.push(route);
      api.routes.set(name, route);
    }
    mounted.topics.push(...mount(api, inner, mounted));
    for (const { fullName } of mounted.topics) {
      if (api.routes.has(fullName)) {
        refuse(`API ${api.name}`, `${fullName} is the name of both a topic and a method.`);
      }
    }
    return mounted;
  });
}
