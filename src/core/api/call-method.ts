/** One method without an API: for a unit test, or as a whole program. */

import type { ApiDefinition, MountedMethod, MountedTopic } from '../call/mounted.types.js';
import type { CallOptions } from '../declare/call.types.js';
import type { AnyMethod } from '../declare/method.types.js';
import { UNNAMED } from '../declare/names.js';
import { isMethod, topic } from '../declare/topic.js';
import { throwDefinitionError } from '../errors/declaring.js';
import type { AnyApi } from './api.types.js';
import type { CallArguments, Contexts } from './arguments.types.js';
import { createApi } from './create-api.js';
import { dispatch } from './dispatch.js';
import { TRANSACTIONS } from './transactions.js';

/** Lets the API's methods call any method that they are given, as a sibling or as an undo step. */
function adoptSiblings(
  api: ApiDefinition,
  home: MountedTopic,
): (method: AnyMethod) => MountedMethod {
  const adopted = new Map(home.methods.map((mounted) => [mounted.method, mounted]));
  api.adopt = ({ '~method': method }) => {
    let mounted = adopted.get(method);
    if (!mounted) {
      // An undo step is recorded by its name, which two methods may share.
      const name = api.methods.has(method.name) ? `${method.name}-${adopted.size}` : method.name;
      mounted = { name, method, topic: home, api, run: undefined };
      adopted.set(method, mounted);
      api.methods.set(name, mounted);
    }
    return mounted;
  };
  return api.adopt;
}

function createApiOf(name: string, methods: readonly AnyMethod[]): [AnyApi, MountedTopic] {
  const api = createApi({ name, topics: { Main: topic({ methods }) } });
  return [api, api['~api'].topics[0] as MountedTopic]; // the one given
}

/** An API that has the method as `main.<name>`, and is named after it. */
export function apiOfMethod(method: AnyMethod): AnyApi {
  if (method.name === UNNAMED)
    throwDefinitionError('provide()', 'a method that is a whole program needs a name.');
  const [api, home] = createApiOf(method.name, [method]);
  // A later process could not find an adopted method, to run it as an undo step.
  if (!method['~method'].undoable) adoptSiblings(api['~api'], home);
  return api;
}

const alone = new WeakMap<AnyMethod, MountedMethod>();

function mountAlone(method: AnyMethod): MountedMethod {
  const [{ '~api': api }, home] = createApiOf('callMethod', []);
  api.transactions = TRANSACTIONS; // a sibling may be undoable
  const mounted = adoptSiblings(api, home)(method);
  alone.set(method, mounted);
  return mounted;
}

/**
 * Calls one method without an API, as a unit test would. Its own middleware runs, its parameters and
 * result are validated, and it can call any sibling that it names by the method itself.
 *
 * @example
 * callMethod(add, { one: 1, two: 4 }); // 5
 * await callMethod(rename, { id: 1, title: 'New' }, { context: { db }, headers: { authorization } });
 */
export function callMethod<TMethod extends AnyMethod>(
  method: TMethod,
  ...rest: CallArguments<TMethod, Contexts<{ only: TMethod }>['only']>
): TMethod['~types']['result'];
export function callMethod(method: AnyMethod, params?: unknown, options?: CallOptions): unknown {
  if (!isMethod(method))
    throwDefinitionError(
      'callMethod',
      'the first argument must be a method. End provide() with .callback().',
    );
  const { api, name } = alone.get(method) ?? mountAlone(method);
  return dispatch(api, name, params, options);
}
