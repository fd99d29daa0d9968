import type { Question } from '../core/declare/completion.types.js';
import { BadRequest } from '../core/errors/errors.js';
import { isHash } from '../core/values/type-guards.js';

const isText = (item: unknown): item is string => typeof item === 'string';

/** Checks the body of a request for completion. */
export function readQuestion(body: unknown): Question {
  const { method, keys, word = '', params = {} } = isHash(body) ? body : {};
  if (isText(method) && isText(word) && Array.isArray(keys) && keys.every(isText) && isHash(params))
    return { method, keys, word, params };
  throw new BadRequest('Send { method, keys, word, params }, where keys is a list of names');
}
