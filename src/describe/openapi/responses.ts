import { JSON_TYPE, LINES_TYPE, PROBLEM_TYPE } from '../../endpoint/wire-format.js';
import type { ErrorManifest, JsonSchema, MethodManifest } from '../../manifest/manifest.types.js';
import { typeOf } from '../../manifest/schema-reading.js';

/** Moves a schema's `$defs` to the document's `components.schemas`. */
export type HoistDefinitions = (schema: JsonSchema) => JsonSchema;

const TEXT: JsonSchema = { type: 'string' };
const PROBLEM: JsonSchema = { $ref: '#/components/schemas/Problem' };

export const PROBLEM_SCHEMA: JsonSchema = {
  description: 'An RFC 9457 problem.',
  type: 'object',
  required: ['type', 'title', 'status', 'name', 'code'],
  properties: {
    type: TEXT,
    title: TEXT,
    status: { type: 'integer' },
    detail: TEXT,
    name: { ...TEXT, description: 'The class of the error.' },
    code: { ...TEXT, description: 'What to switch on.' },
    suggestion: TEXT,
    rejects: {
      type: 'object',
      additionalProperties: true,
      description: 'The failed rules, nested like the parameters.',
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
};

function problemResponse(description: string, schemas: readonly JsonSchema[]): object {
  return {
    description,
    content: { [PROBLEM_TYPE]: { schema: schemas.length > 1 ? { anyOf: schemas } : schemas[0] } },
  };
}

function errorResponses(
  errors: readonly ErrorManifest[],
  hoistDefinitions: HoistDefinitions,
): [number, object][] {
  const schemaOf = ({ code, data }: ErrorManifest): JsonSchema => ({
    allOf: [
      PROBLEM,
      {
        type: 'object',
        required: ['code'],
        properties: { code: { const: code }, ...(data && { data: hoistDefinitions(data) }) },
      },
    ],
  });
  return [...new Set([400, ...errors.map(({ status }) => status)])].map((status) => {
    const own = errors.filter((error) => error.status === status);
    const descriptions = [
      ...(status === 400 ? ['The parameters failed validation.'] : []),
      ...own.map(({ code, description }) => `${code}: ${description}`),
    ];
    return [
      status,
      problemResponse(descriptions.join('\n\n'), [
        ...(status === 400 ? [PROBLEM] : []),
        ...own.map(schemaOf),
      ]),
    ];
  });
}

/** An example that fails on purpose is left out, since tools check each against the schema. */
export function examplesOf(
  { examples = [] }: MethodManifest,
  part: 'params' | 'result',
): object | undefined {
  const entries = examples.flatMap((example, index) =>
    example.error || example[part] === undefined
      ? []
      : [[`example${index + 1}`, { summary: example.summary, value: example[part] }]],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function responsesOf(method: MethodManifest, hoistDefinitions: HoistDefinitions): object {
  const { returns, stream, errors = [] } = method;
  const examples = stream ? undefined : examplesOf(method, 'result');
  const result = returns ? hoistDefinitions(returns) : {};
  const shapes = (!result['x-lenient'] && result.anyOf) || [result];
  const present = shapes.filter((shape) => typeOf(shape) !== 'undefined');
  const schema = present.length === 1 ? present[0] : { anyOf: present };
  const description = result.description ?? (stream ? 'One item on each line.' : 'The result.');
  return {
    ...(present.length > 0 && {
      200: { description, content: { [stream ? LINES_TYPE : JSON_TYPE]: { schema, examples } } },
    }),
    ...(!stream &&
      (!returns || present.length < shapes.length) && { 204: { description: 'No result.' } }),
    ...Object.fromEntries(errorResponses(errors, hoistDefinitions)),
    default: problemResponse('Any other error.', [PROBLEM]),
  };
}
