import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import type { AnyMethod } from './method.types.js';
import type { AnyMiddleware, Layers } from './middleware.types.js';
import { checkName, firstDuplicate } from './names.js';

export interface TopicDefinition {
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly methods: readonly AnyMethod[];
  readonly topics: Topics;
  readonly use: readonly AnyMiddleware[];
}

/** A named group of methods and further topics. */
export interface Topic<
  TName extends string | undefined = string | undefined,
  TMethod = AnyMethod,
  TTopics = unknown,
  TLayers = readonly unknown[],
> {
  /** For mcbain's own use. */
  readonly '~topic': TopicDefinition;
  /** Exists only as a type. */
  readonly '~types': { name: TName; method: TMethod; topics: TTopics; layers: TLayers };
}

/** Each is a topic, or a whole API. */
export type Topics = { readonly [key: string]: Topic | { readonly '~api': object } };

export interface TopicOptions<TName, TMethods, TTopics, TUse> {
  /** The name in calls. By default it is the topic's key in `topics`, lowercased. */
  readonly name?: TName;
  /** The first line is the summary; the rest is Markdown. */
  readonly description?: string | undefined;
  /** A topic that only groups other topics needs none. */
  readonly methods?: TMethods;
  readonly topics?: TTopics;
  /** Middleware for every method in and under the topic, outermost first. */
  readonly use?: TUse;
}

/** Like `NoInfer`: stops inference from the contextual return type of `topic()`. */
type Settled<TType> = [TType][TType extends unknown ? 0 : never];

function hasKey(value: unknown, key: string): boolean {
  return typeof value === 'object' && value !== null && key in value;
}

export function isMethod(value: unknown): value is AnyMethod {
  return hasKey(value, '~method');
}

export function isTopic(value: unknown): value is Topic {
  return hasKey(value, '~topic');
}

export function nameOfTopic(key: string, topic: Topics[string]): string {
  return (isTopic(topic) ? topic['~topic'].name : undefined) ?? key.toLowerCase();
}

export function checkTopics(where: string, topics: Topics): void {
  if (typeof topics !== 'object' || topics === null || Array.isArray(topics)) {
    throwDefinitionError(where, 'topics must be an object, such as { Math: math }.');
  }
  if (isTopic(topics)) {
    throwDefinitionError(
      where,
      "topics must give each topic a key, and __proto__ must be written ['__proto__'].",
    );
  }
  const names = Object.entries(topics).map(([key, topic]) => {
    if (!isTopic(topic) && !hasKey(topic, '~api'))
      throwDefinitionError(where, `topics.${key} was not made by topic().`);
    checkName('topic', key, where);
    return nameOfTopic(key, topic);
  });
  const duplicate = firstDuplicate(names);
  if (duplicate) throwDefinitionError(where, `two topics are named ${duplicate}.`);
}

export function checkUse(where: string, use: readonly unknown[]): void {
  if (!Array.isArray(use)) throwDefinitionError(where, 'use must be a list of middleware.');
  for (const middleware of use) checkType(where, 'middleware', middleware, 'function');
}

function checkMethods(
  where: string,
  methods: readonly AnyMethod[] | undefined,
): asserts methods is readonly AnyMethod[] {
  if (!Array.isArray(methods)) throwDefinitionError(where, 'methods must be a list.');
  const index = methods.findIndex((method) => !isMethod(method));
  if (index !== -1) {
    throwDefinitionError(
      where,
      `methods[${index}] is not a method. End each provide() with .callback().`,
    );
  }
  const duplicate = firstDuplicate(methods.map((method) => method.name));
  if (duplicate) throwDefinitionError(where, `two methods are named ${duplicate}.`);
}

/**
 * Groups methods, and perhaps further topics.
 *
 * @example
 * export default topic({ methods: [add, subtract], topics: { Constants: constants } });
 */
export function topic<
  const TMethods extends readonly AnyMethod[] = [],
  const TName extends string | undefined = undefined,
  TTopics extends Topics = Record<never, never>,
  const TUse extends readonly AnyMiddleware[] | undefined = readonly AnyMiddleware[] | undefined,
>(
  options: TopicOptions<TName, TMethods, TTopics, TUse>,
): Topic<Settled<TName>, TMethods[number], Settled<TTopics>, Layers<TUse>> {
  const where = typeof options?.name === 'string' ? `Topic ${options.name}` : 'Topic';
  checkKeys(where, 'option', options, ['name', 'description', 'methods', 'topics', 'use']);
  const { name, description, topics = {}, use = [] } = options;
  const methods = options.methods ?? (options.topics && []);
  if (name !== undefined) checkName('topic', name);
  if (description !== undefined) checkType(where, 'the description', description, 'string');
  checkMethods(where, methods);
  checkTopics(where, topics);
  checkUse(where, use);
  const definition: TopicDefinition = {
    name,
    description,
    methods: [...methods],
    topics: { ...topics },
    use,
  };
  return { '~topic': definition } as never; // `~types` has no value
}
