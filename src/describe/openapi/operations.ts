/** The operations of one method. */

import { DRY_RUN, JSON_TYPE } from '../../endpoint/wire-format.js';
import { compact, unlessEmpty } from '../../manifest/compact.js';
import type {
  JsonSchema,
  Manifest,
  MethodManifest,
  ParamManifest,
} from '../../manifest/manifest.types.js';
import { holdsSecret } from '../../manifest/options.js';
import { hoist, paramsOf, paramsSchema } from '../../manifest/params-schema.js';
import { elementShapes, presentShapes } from '../../manifest/schema-reading.js';
import type { Manual } from '../manual/manual.js';
import { dedent, relationSections, summaryOf } from '../manual/sections.js';
import { examplesOf, responsesOf, type Share } from './responses.js';

/** Moves each schema's definitions among the document's, under names that no other has taken. */
function sharer({ fullName }: MethodManifest, schemas: Record<string, JsonSchema>): Share {
  const shared = new Map<JsonSchema, JsonSchema>();
  return (schema) => {
    if (!schema.$defs) return schema;
    const prefix = `${fullName.replace(/[^\w.-]/g, '_')}.${Object.keys(schemas).length}.`;
    const own = shared.get(schema) ?? hoist(schema, prefix, schemas, '#/components/schemas/');
    shared.set(schema, own);
    return own;
  };
}

function bodySchema(method: MethodManifest, { unknownParams }: Manifest, share: Share): JsonSchema {
  const objectOf = (params: readonly ParamManifest[]): JsonSchema => ({
    type: 'object',
    properties: Object.fromEntries(
      params.map(({ name, schema, description, secret }) => [
        name,
        { ...share(schema), ...compact({ description, writeOnly: secret }) },
      ]),
    ),
    required: params.filter(({ required }) => required).map(({ name }) => name),
    ...(unknownParams === 'reject' && { additionalProperties: false }),
  });
  const ways = method.signatures?.map(({ params }) => objectOf([...method.params, ...params]));
  return ways ? { anyOf: ways } : objectOf(method.params);
}

function queryParameters(method: MethodManifest, share: Share): object[] {
  const params = paramsOf(method).filter(
    ({ name }, index, all) => all.findIndex((other) => other.name === name) === index,
  );
  return params.map((param) => {
    const { name, description, schema: root } = param;
    const elements = elementShapes({ schema: root, root });
    const isNested =
      presentShapes(root, root).some(({ type }) => type === 'object') ||
      elements.some(({ type }) => type === 'object' || type === 'array');
    const schema = share(root);
    const required = param.required && method.params.includes(param);
    return {
      name,
      in: 'query',
      description,
      required,
      ...(isNested ? { content: { [JSON_TYPE]: { schema } } } : { schema }),
    };
  });
}

export function pathItem(
  method: MethodManifest,
  { manifest, sectionsOf }: Manual,
  schemas: Record<string, JsonSchema>,
): object {
  const { name, fullName, deprecated } = method;
  const share = sharer(method, schemas);
  const paragraphs = [
    dedent(method.description ?? '')
      .replace(/.*/, '')
      .trim(),
    ...relationSections(method).map(({ title, text }) => `${title}: ${text}`),
    deprecated && `Deprecated: ${deprecated}`,
  ];
  const common = {
    tags: [fullName.slice(0, -name.length - manifest.separator.length)],
    summary: summaryOf(method.description) || undefined,
    description: paragraphs.filter(Boolean).join('\n\n') || undefined,
    deprecated: deprecated !== undefined || undefined,
    responses: responsesOf(method, share),
  };
  const samples = sectionsOf(method).flatMap((section) => section.samples ?? []);
  const post = {
    operationId: fullName,
    ...common,
    'x-codeSamples': unlessEmpty(
      samples.map(({ language, code }) => ({
        lang: language === 'ts' ? 'TypeScript' : 'Shell',
        source: code,
      })),
    ),
    parameters: method.dryRun && [
      { name: DRY_RUN, in: 'header', description: 'Change nothing.', schema: { type: 'boolean' } },
    ],
    requestBody: {
      required: paramsOf(method).some(({ required }) => required),
      content: {
        [JSON_TYPE]: {
          schema: bodySchema(method, manifest, share),
          examples: examplesOf(method, 'params'),
        },
      },
    },
  };
  // A query ends up in logs, so the document does not invite a secret there.
  if (!method.readonly || holdsSecret(paramsSchema(method))) return { post };
  return {
    post,
    get: {
      operationId: `${fullName}${manifest.separator}get`,
      ...common,
      parameters: queryParameters(method, share),
    },
  };
}
