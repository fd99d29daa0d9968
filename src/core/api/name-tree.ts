/** Lookup by name in any tree of topics and methods: an API, a manifest, or a program's subcommands. */
import { BadRequest, NotFound } from '../errors/errors.js';

export interface Descent<TNode> {
  /** The deepest node that was reached. */
  readonly node: TNode;
  /** How many names were followed. */
  readonly depth: number;
  /** The name that `node` has no child for. Undefined if every name was found. */
  readonly missing: string | undefined;
}

/** Follows `names` down from `root` as far as they lead. `childOf` decides which spellings match. */
export function descend<TNode>(
  root: TNode,
  names: readonly string[],
  childOf: (node: TNode, name: string, isLast: boolean) => TNode | undefined,
): Descent<TNode> {
  let node = root;
  for (const [depth, name] of names.entries()) {
    const child = childOf(node, name, depth === names.length - 1);
    if (child === undefined) return { node, depth, missing: name };
    node = child;
  }
  return { node, depth: names.length, missing: undefined };
}

/** Where a lookup failed. With neither `topic` nor `method`, it failed at the root. */
export interface Miss {
  /** The full name of the topic that was searched. */
  readonly topic?: string | undefined;
  /** The full name of the method that was reached with names left over. */
  readonly method?: string | undefined;
  /** What the name could have stood for in that topic. */
  readonly expected?: 'method' | 'method or topic';
  readonly suggestion?: string | undefined;
  /** A sentence to append, such as a list of the names that exist. */
  readonly hint?: string | undefined;
}

/** The "no such topic or method" error. */
export function nameNotFound(
  name: string,
  { topic, method, expected = 'method', suggestion, hint }: Miss,
): NotFound {
  if (method !== undefined) return new NotFound(`${method} is a method, so nothing is under it`);
  const message =
    topic === undefined
      ? `Topic ${name} does not exist`
      : `Topic ${topic} does not provide a ${expected} named ${name}`;
  return new NotFound(hint ? `${message}. ${hint}` : message, { suggestion });
}

/** The error for a malformed full name, such as `math..add`. */
export function illegalNamespace(name: string): BadRequest {
  return new BadRequest(`Illegal namespace ${name}`);
}
