import type { ApiDefinition, MountedTopic } from '../call/mounted.types.js';
import type { FunctionsOf, OrUntyped } from './functions.types.js';

type Call = (name: string, ...rest: unknown[]) => unknown;

interface Caller {
  readonly call?: Call;
  readonly '~api'?: ApiDefinition;
  /** A client's, which is a pattern if it was given none. */
  readonly '~separator'?: string | RegExp;
}

function functionsIn({ topics, methods }: Partial<MountedTopic>, call: Call): object {
  return Object.fromEntries([
    ...(topics ?? []).map((topic) => [topic.name, functionsIn(topic, call)]),
    ...(methods ?? []).map(({ name, method }) => [method.name, call.bind(undefined, name)]),
  ]);
}

/** A client does not know the API's names, so each key that is read extends the name. */
function functionsAt(path: readonly string[], call: Call, separator: string): object {
  const known = new Map<string, object>();
  return new Proxy(path.length > 0 ? () => {} : {}, {
    get(_, key) {
      // With `then`, a promise would take the proxy for another promise.
      if (typeof key !== 'string' || key === 'then') return undefined;
      if (!known.has(key)) known.set(key, functionsAt([...path, key], call, separator));
      return known.get(key);
    },
    // No options are a list, so this is `Function.prototype.apply`, and no method of that name.
    apply: (_, __, given) =>
      path.at(-1) === 'apply' && Array.isArray(given[1])
        ? call(path.slice(0, -1).join(separator), ...given[1])
        : call(path.join(separator), ...given),
  });
}

/**
 * The calls of an API, an opened API or a client, as nested functions. Where a topic's `methods` is an
 * object, an editor shows the JSDoc of each key, goes to it, and renames it.
 *
 * @example
 * methodsOf(api).math.add({ one: 1, two: 4 }); // 5
 */
export function methodsOf<TCaller extends { readonly call: unknown }>(
  caller: TCaller,
): OrUntyped<FunctionsOf<TCaller>>;
export function methodsOf(given: object): object {
  const caller: Caller = given ?? {};
  const { call, '~separator': separator } = caller;
  if (typeof call !== 'function' || typeof caller !== 'object')
    throw new TypeError(
      'methodsOf takes an API, an opened API or a client. Await it, if it is a promise.',
    );
  const api = caller['~api'];
  return api
    ? functionsIn({ topics: api.topics }, call)
    : functionsAt([], call, typeof separator === 'string' ? separator : '.');
}
