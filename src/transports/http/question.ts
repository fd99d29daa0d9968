import type { Question } from '../../core/declare/completion.types.js';
import { BadRequest } from '../../core/errors/errors.js';
import { TYPE_TESTS } from '../../core/specs/rule-table.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { decode } from '../../manifest/values/decode.js';

/** The body of a request for completion. `schemaOf` gives the parameters of a method. */
export function readQuestion(body: unknown, schemaOf: (method: string) => JsonSchema): Question {
  const { method, keys, word = '', params = {} } = Object(body);
  const areTexts =
    Array.isArray(keys) && [method, word, ...keys].every((item) => typeof item === 'string');
  if (!areTexts || !TYPE_TESTS.hash(params))
    throw new BadRequest('Send { method, keys, word, params }, where keys is a list of names');
  const root = schemaOf(method);
  return { method, keys, word, params: Object(decode(params, root, { root })) };
}
