import type { JsonSchema } from '../../../manifest/manifest.types.js';
import { say } from '../../../text/language/say.js';

const TEXT: JsonSchema = { type: 'string' };

export const problemSchema = (): JsonSchema => ({
  description: say('An RFC 9457 problem.'),
  type: 'object',
  required: ['type', 'title', 'status', 'name', 'code'],
  properties: {
    type: TEXT,
    title: TEXT,
    status: { type: 'integer' },
    detail: TEXT,
    name: { ...TEXT, description: say('The class of the error.') },
    code: { ...TEXT, description: say('What to switch on.') },
    suggestion: TEXT,
    rejects: {
      type: 'object',
      additionalProperties: true,
      description: say('The failed rules, nested like the parameters.'),
    },
    issues: {
      type: 'array',
      items: {
        type: 'object',
        required: ['path', 'rule', 'message'],
        properties: {
          path: { type: 'array', items: { type: ['string', 'integer'] } },
          rule: TEXT,
          message: TEXT,
        },
      },
    },
    truncated: { type: 'boolean' },
  },
});
