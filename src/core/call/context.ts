/** Adds to a call's context without changing the original, whatever it is an instance of. */

import { isObjectPrototype } from '../values/realms.js';
import { isPlainObject } from '../values/type-guards.js';

type Callable = (...args: never[]) => unknown;

/** Source that reads a `#private` field, or what compilers and authors write in place of one. */
const READS_PRIVATE_STATE = /\.#|[pP]rivate\w*\(this\b|\.(get|has)\(this\)|\[native code\]/;

const needsInstance = new WeakMap<Callable, boolean>();

function prototypesOf(instance: object): object[] {
  const prototype: object | null = Object.getPrototypeOf(instance);
  return prototype && !isObjectPrototype(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

/**
 * What `this` is in a method, getter or setter of the context. It is the extended context, so the
 * member sees what was added. But private fields and the internal slots of a Map and the like exist
 * only on the instance itself, and only a member's source tells whether it uses them.
 */
function receiverFor(member: Callable, instance: object, extended: object): object {
  let isNeeded = needsInstance.get(member);
  if (isNeeded === undefined) {
    const source = String(member);
    const reached = /\bsuper\b/.test(source)
      ? prototypesOf(instance).map(({ constructor: owner }) => String(owner))
      : [source];
    isNeeded = reached.some((text) => READS_PRIVATE_STATE.test(text));
    needsInstance.set(member, isNeeded);
  }
  return isNeeded ? instance : extended;
}

function descriptorOf(instance: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (const owner of [instance, ...prototypesOf(instance)]) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

function readMember(instance: object, key: PropertyKey, extended: object): unknown {
  const { get, value } = descriptorOf(instance, key) ?? {};
  if (get) return get.call(receiverFor(get, instance, extended));
  const isMethod =
    typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(instance, key);
  const receiver = isMethod && receiverFor(value, instance, extended);
  const mustBind = receiver && (receiver === instance || shared.has(instance));
  return mustBind ? value.bind(receiver) : Reflect.get(instance, key);
}

const shared = new WeakSet<object>();

/**
 * Marks a context that many calls get, as that of `setup` is. What a call assigns to its context
 * never reaches such an object. Its own methods and getters still change it, as a cache needs.
 */
export function markShared<TContext extends object>(context: TContext): TContext {
  shared.add(context);
  return context;
}

/** What each view is made of now, topmost first, so that extending one again adds no level. */
const partsOfView = new WeakMap<object, () => readonly object[]>();

/** Holds the keys that are written to a view. It can be called if the instance can, as a Knex client can. */
function ownKeysFor(instance: object | undefined): object {
  const prototype: object = instance ? Object.getPrototypeOf(instance) : Object.prototype;
  if (typeof instance !== 'function') return Object.create(prototype);
  const call = (...args: unknown[]): unknown => instance(...args);
  for (const key of Reflect.ownKeys(call)) Reflect.deleteProperty(call, key);
  return Object.setPrototypeOf(call, prototype);
}

/** A live view of several objects, topmost first. A key that none of them has is written to the view. */
function viewOf(parts: readonly object[]): object {
  const instance = parts.findLast((part) => prototypesOf(part).length > 0);
  const own = ownKeysFor(instance);
  const ownerOf = (key: PropertyKey): object | undefined =>
    Object.hasOwn(own, key) ? undefined : parts.find((part) => descriptorOf(part, key));
  const traps: ProxyHandler<object> = {
    get(_, key) {
      const owner = ownerOf(key);
      if (owner) return readMember(owner, key, shared.has(owner) ? forMembers : view);
      // A part that is itself a proxy may answer for keys that it does not list.
      return parts.reduce((found, part) => found ?? Reflect.get(part, key), Reflect.get(own, key));
    },
    set(_, key, value, receiver) {
      const owner = ownerOf(key);
      const setter = owner && descriptorOf(owner, key)?.set;
      const self = setter && receiverFor(setter, owner, receiver);
      const staysInCall = owner && shared.has(owner) && receiver === view;
      if (setter && !(staysInCall && self === owner)) setter.call(self, value);
      else if (staysInCall)
        Object.defineProperty(own, key, {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      else return Reflect.set(owner ?? own, key, value);
      return true;
    },
    has: (_, key) => key in own || parts.some((part) => key in part),
    ownKeys: () => [...new Set([...parts.toReversed(), own].flatMap(Reflect.ownKeys))],
    getOwnPropertyDescriptor(_, key) {
      const owner = ownerOf(key);
      if (!owner) return Reflect.getOwnPropertyDescriptor(own, key);
      const descriptor = Reflect.getOwnPropertyDescriptor(owner, key);
      return descriptor && { ...descriptor, configurable: true };
    },
  };
  const [view, forMembers] = [new Proxy(own, traps), new Proxy(own, traps)];
  for (const proxy of [view, forMembers]) partsOfView.set(proxy, () => [{ ...own }, ...parts]);
  return view;
}

/** Whether a copy of its keys behaves as the object does. */
function isPlainData(context: object): boolean {
  if (!isPlainObject(context)) return false;
  for (const key in context) if (Object.getOwnPropertyDescriptor(context, key)?.get) return false;
  return true;
}

function partsOf(context: object): readonly object[] {
  return partsOfView.get(context)?.() ?? [isPlainData(context) ? { ...context } : context];
}

/** A context that has the keys of `added`, and under them all that `context` has. */
export function extendContext(context: object | null | undefined, added: object): object {
  if (!isPlainData(added) || (context && !isPlainData(context)))
    return viewOf([...partsOf(added), ...partsOf(context ?? {})]);
  // V8 copies two spreads many times more slowly. But assigning would set a prototype from a key named __proto__.
  if (!context) return { ...added };
  return Object.hasOwn(context, '__proto__') || Object.hasOwn(added, '__proto__')
    ? { ...context, ...added }
    : Object.assign({}, context, added);
}
