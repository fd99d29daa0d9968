import { BadRequest, type NotFound } from '../errors/errors.js';
import { nearMiss } from '../errors/near-miss.js';
import { descend, illegalNamespace, nameNotFound } from './name-tree.js';

interface TopicNames {
  readonly name: string;
  readonly topics: readonly this[];
}

/** The error for a call to a name that no method has. `root` is an API or a manifest. */
export function missingMethod<TTopic extends TopicNames>(
  root: { readonly separator: string; readonly topics: readonly TTopic[] },
  methodsOf: (topic: TTopic) => readonly string[],
  name: unknown,
): BadRequest | NotFound {
  if (typeof name !== 'string') {
    return new BadRequest(
      `Illegal namespace: the name must be a string, not ${name === null ? 'null' : typeof name}`,
    );
  }
  const parts = name.split(root.separator);
  if (parts.length < 2 || parts.includes('')) return illegalNamespace(name);

  const method = parts.pop() ?? '';
  const namespace = parts.join(root.separator);
  const topicsIn = (parent: TTopic | undefined): readonly TTopic[] => (parent ?? root).topics;
  const { node, depth, missing } = descend<TTopic | undefined>(undefined, parts, (parent, part) =>
    topicsIn(parent).find((topic) => topic.name === part),
  );
  if (missing === undefined) {
    const suggestion = node && nearMiss(method, methodsOf(node));
    return nameNotFound(method, { topic: namespace, suggestion });
  }
  const near = nearMiss(
    missing,
    topicsIn(node).map((topic) => topic.name),
  );
  const suggestion = near && [...parts.slice(0, depth), near].join(root.separator);
  return nameNotFound(namespace, { suggestion });
}
