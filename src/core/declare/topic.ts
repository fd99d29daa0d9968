import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { isHash } from '../values/type-guards.js';
import { revised } from './draft.js';
import type { AnyMethod } from './method.types.js';
import type { AnyMiddleware, Layers } from './middleware.types.js';
import { checkName, firstDuplicate, UNNAMED } from './names.js';

export interface TopicDefinition {
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly methods: readonly AnyMethod[];
  readonly topics: Topics;
  readonly use: readonly AnyMiddleware[];
}

/** A named group of methods and further topics. `TMethod` is the union of a list of methods, or `Keyed`. */
export interface Topic<
  TName extends string | undefined = string | undefined,
  TMethod = AnyMethod | Keyed<unknown>,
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
  /** A list, or an object whose keys name the methods. A topic that only groups other topics needs none. */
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

function checkMethod(where: string, place: string, method: unknown): asserts method is AnyMethod {
  if (!isMethod(method))
    throwDefinitionError(where, `${place} is not a method. End each provide() with .callback().`);
}

function listedMethods(where: string, methods: readonly unknown[]): AnyMethod[] {
  const listed = Array.from(methods, (method, index) => {
    checkMethod(where, `methods[${index}]`, method);
    if (method.name === UNNAMED)
      throwDefinitionError(
        where,
        `methods[${index}] has no name. Give provide() one, or write methods as an object.`,
      );
    return method;
  });
  const duplicate = firstDuplicate(listed.map((method) => method.name));
  if (duplicate) throwDefinitionError(where, `two methods are named ${duplicate}.`);
  return listed;
}

function keyedMethods(where: string, methods: object): AnyMethod[] {
  return Object.entries(methods).map(([name, method]: [string, unknown]) => {
    checkName('method', name, where);
    checkMethod(where, `methods.${name}`, method);
    if (method.name === name) return method;
    if (method.name !== UNNAMED)
      throwDefinitionError(
        where,
        `methods.${name} is named ${method.name}. Make the two agree, or leave the name out of provide().`,
      );
    const unnamed = method['~method'];
    const definition = revised(unnamed, { name, callback: unnamed.callback, unnamed });
    return { ...method, name, '~method': definition };
  });
}

function namedMethods(where: string, methods: unknown): AnyMethod[] {
  if (Array.isArray(methods)) return listedMethods(where, methods);
  // `{ __proto__: method }` makes the method the prototype, and so looks like one.
  if (isHash(methods) && !isMethod(methods)) return keyedMethods(where, methods);
  return throwDefinitionError(where, 'methods must be a list, or an object such as { add }.');
}

/** The methods of a topic that gives them as an object. The object is kept, since its keys have the JSDoc. */
export interface Keyed<out TMethods> {
  readonly keyed: TMethods;
}

type Held<TMethods> = TMethods extends readonly (infer TMethod)[] ? TMethod : Keyed<TMethods>;

type Methods = readonly AnyMethod[] | { readonly [name: string]: AnyMethod };

/**
 * Groups methods, and perhaps further topics.
 *
 * @example
 * export default topic({ methods: { add, subtract }, topics: { Constants: constants } });
 */
export function topic<
  const TMethods extends Methods = [],
  const TName extends string | undefined = undefined,
  TTopics extends Topics = Record<never, never>,
  const TUse extends readonly AnyMiddleware[] | undefined = readonly AnyMiddleware[] | undefined,
>(
  options: TopicOptions<TName, TMethods, TTopics, TUse>,
): Topic<Settled<TName>, Settled<Held<TMethods>>, Settled<TTopics>, Layers<TUse>> {
  const where = typeof options?.name === 'string' ? `Topic ${options.name}` : 'Topic';
  checkKeys(where, 'option', options, ['name', 'description', 'methods', 'topics', 'use']);
  const { name, description, topics = {}, use = [] } = options;
  if (name !== undefined) checkName('topic', name);
  if (description !== undefined) checkType(where, 'the description', description, 'string');
  checkTopics(where, topics);
  checkUse(where, use);
  const definition: TopicDefinition = {
    name,
    description,
    methods: namedMethods(where, options.methods ?? (options.topics && [])),
    topics: { ...topics },
    use,
  };
  return { '~topic': definition } as never; // `~types` has no value
}
