/** What an API gains from those that are its topics. */
import { extendContext, markShared } from '../call/context.js';
import type { ApiDefinition, MountedTopic } from '../call/mounted.types.js';
import type { AnySetup } from '../declare/setup.types.js';
import type { Translations } from '../declare/translations.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { promiseOf } from '../values/promises.js';
import { propertyOf } from '../values/type-guards.js';

/** The topics that are APIs, without those inside them, which their own API has dealt with. */
function innerApis(topics: readonly MountedTopic[]): NonNullable<MountedTopic['inner']>[] {
  return topics.flatMap((topic) => topic.inner ?? innerApis(topic.topics));
}

/** One `setup` that runs the API's own, and then that of each inner API. They share `env` and `onClose`. */
export function composeSetup(
  name: string,
  own: AnySetup | undefined,
  topics: readonly MountedTopic[],
): AnySetup | undefined {
  const inner = innerApis(topics).filter(({ api }) => api.setup);
  if (inner.length === 0) return own;
  return async (...given) => {
    async function run(setup: AnySetup | undefined, owner: string): Promise<object> {
      const context = (await setup?.(...given)) ?? {};
      if (typeof context === 'object') return markShared(context);
      return throwDefinitionError(
        `API ${owner}`,
        'setup must return an object, such as { db }, or nothing.',
      );
    }
    const context = await run(own, name);
    const made: Record<symbol, object> = {};
    for (const { api, key } of inner) made[key] = await run(api.setup, api.name);
    return extendContext(context, made);
  };
}

/** One `ready` that asks the API's own and that of each inner API, each with its own context. */
export function composeReady(
  own: ApiDefinition['ready'],
  topics: readonly MountedTopic[],
): ApiDefinition['ready'] {
  const inner = innerApis(topics).filter(({ api }) => api.ready);
  if (inner.length === 0) return own;
  return async (context) => {
    const answers = inner.map(async ({ api, key }) => api.ready?.(propertyOf(context, key) ?? {}));
    const all = await Promise.all([own ? promiseOf(own, context, undefined) : true, ...answers]);
    return all.every((answer) => answer === true);
  };
}

/** The catalogues of the inner APIs, under the API's own. */
export function composeTranslations(
  own: Translations | undefined,
  topics: readonly MountedTopic[],
): Translations | undefined {
  const inner = innerApis(topics).flatMap(({ api }) =>
    api.translations ? [api.translations] : [],
  );
  if (inner.length === 0) return own;
  const merged = new Map<string, Translations[string]>();
  for (const [language, catalogue] of [...inner, own ?? {}].flatMap((one) => Object.entries(one)))
    merged.set(language, { ...merged.get(language), ...catalogue });
  return Object.fromEntries(merged);
}
