/** Redacts an object graph, such as an error with its causes, without changing the original. */

import { isError, isObject, isSetOrMap, isUrl } from '../../core/values/type-guards.js';

type Redact = (scalar: unknown) => unknown;

/** An error may refer to a socket, and so to most of the process. No logger prints so many objects. */
const MAX_OBJECTS = 10_000;

/** What a logger would print of an object. Getters are not run. */
function entriesOf(value: object): [key: string, part: unknown][] {
  if (isSetOrMap(value)) return Object.entries([...value]);
  if (ArrayBuffer.isView(value)) return [];
  if (isUrl(value)) return [['href', value.href]];
  const own = Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(
    ([key, descriptor]): [string, unknown][] =>
      'value' in descriptor ? [[key, descriptor.value]] : [],
  );
  if (!isError(value)) return own;
  return [...own, ['message', value.message], ['stack', value.stack]];
}

function emptyLike(value: object): object {
  if (isError(value)) return Object.setPrototypeOf(new Error(), Object.getPrototypeOf(value));
  return Array.isArray(value) || isSetOrMap(value) ? [] : {};
}

/** Returns the value itself if `redact` changes nothing in it. */
export function redactValue(value: unknown, redact: Redact): unknown {
  if (!isObject(value)) return redact(value);
  // Breadth first, so that it is the deepest objects that are left out.
  const graph = new Map<object, [string, unknown][]>([[value, entriesOf(value)]]);
  let showsSecret = false;
  for (const entries of graph.values()) {
    for (const [key, part] of entries) {
      showsSecret ||= redact(key) !== key;
      if (!isObject(part)) showsSecret ||= !Object.is(redact(part), part);
      else if (!graph.has(part) && graph.size < MAX_OBJECTS) graph.set(part, entriesOf(part));
    }
  }
  if (!showsSecret && graph.size < MAX_OBJECTS) return value;

  const copies = new Map<unknown, object>();
  for (const [original, entries] of graph)
    copies.set(original, entries.length > 0 ? emptyLike(original) : original);
  for (const [original, entries] of graph) {
    const copy = copies.get(original) ?? {};
    for (const [key, part] of entries) {
      if (Array.isArray(copy) && key === 'length') continue;
      const keepsKeys = Array.isArray(copy) || (isError(copy) && key in copy);
      Object.defineProperty(copy, keepsKeys ? key : String(redact(key)), {
        value: isObject(part) ? (copies.get(part) ?? '…') : redact(part),
        enumerable: !isError(original) || Object.prototype.propertyIsEnumerable.call(original, key),
        writable: true,
        configurable: true,
      });
    }
  }
  return copies.get(value);
}
