/**
 * Each realm (a `node:vm` context, Jest's sandbox, an iframe) has its own built-in classes, so
 * `instanceof` misses its values. These checks take over where `instanceof` has said no.
 */

/** Whether a value is an object that does not descend from this realm's `Object`. */
function isForeign(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Object);
}

/**
 * Whether a foreign object has the internal slots without which `probe`, a built-in method, throws.
 * Throwing is slow, so only an object that has the member `key` is tried.
 */
export function hasForeignSlots(
  value: unknown,
  key: string,
  probe: (...args: never[]) => unknown,
): boolean {
  if (!isForeign(value) || !(key in value)) return false;
  try {
    probe.call(value);
    return true;
  } catch {
    return false;
  }
}

function classOf(prototype: object): unknown {
  return Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
}

/** Whether a foreign object descends from a class of this name. It is for classes that have no harmless probe. */
export function hasForeignClass(value: unknown, name: string): boolean {
  if (!isForeign(value)) return false;
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
    const owner = classOf(at);
    if (typeof owner === 'function' && owner.name === name) return true;
  }
  return false;
}

/** Whether this is the `Object.prototype` of any realm: the only root that its own class descends from. */
export function isObjectPrototype(prototype: object | null): boolean {
  if (prototype === Object.prototype) return true;
  if (prototype === null || Object.getPrototypeOf(prototype) !== null) return false;
  return Object.prototype.isPrototypeOf.call(prototype, classOf(prototype) as object); // false for a non-object
}
