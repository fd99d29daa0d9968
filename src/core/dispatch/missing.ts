import { BadRequest, NotFound } from '../errors/errors.js';
import { nearMiss } from '../errors/near-miss.js';

interface TopicNames {
  readonly name: string;
  readonly topics: readonly this[];
}

/** The error for a name that is not a method's. It serves an API and a manifest alike. */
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
  if (parts.length < 2 || parts.includes('')) return new BadRequest(`Illegal namespace ${name}`);

  const method = parts.pop() ?? '';
  const namespace = parts.join(root.separator);
  let topics = root.topics;
  let methods: readonly string[] = [];
  for (const [depth, part] of parts.entries()) {
    const topic = topics.find((candidate) => candidate.name === part);
    if (!topic) {
      const near = nearMiss(
        part,
        topics.map((candidate) => candidate.name),
      );
      const suggestion = near && [...parts.slice(0, depth), near].join(root.separator);
      return new NotFound(`Topic ${namespace} does not exist`, { suggestion });
    }
    [topics, methods] = [topic.topics, methodsOf(topic)];
  }
  return new NotFound(`Topic ${namespace} does not provide a method named ${method}`, {
    suggestion: nearMiss(method, methods),
  });
}
