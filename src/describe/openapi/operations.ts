/** The operations of one method. */

import { DRY_RUN, JSON_TYPE } from '../../endpoint/wire-format.js';
import { compact, unlessEmpty } from '../../manifest/compact.js';
import { withNull } from '../../manifest/declared-form.js';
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
import { examplesOf, type HoistDefinitions, responsesOf } from './responses.js';

/** Returns a function that moves a schema's `$defs` to `components.schemas`, under unique names. */
function createDefinitionHoister(
  { fullName }: MethodManifest,
  schemas: Record<string, JsonSchema>,
): HoistDefinitions {
  const shared = new Map<JsonSchema, JsonSchema>();
  return (schema) => {
    if (!schema.$defs) return schema;
    const prefix = `${fullName.replace(/[^\w.-]/g, '_')}.${Object.keys(schemas).length}.`;
    const own = shared.get(schema) ?? hoist(schema, prefix, schemas, '#/components/schemas/');
    shared.set(schema, own);
    return own;
  };
}

function bodySchema(
  method: MethodManifest,
  { unknownParams }: Manifest,
  hoistDefinitions: HoistDefinitions,
): JsonSchema {
  const objectOf = (params: readonly ParamManifest[]): JsonSchema => ({
    type: 'object',
    properties: Object.fromEntries(
      params.map(({ name, schema, description, secret }) => [
        name,
        { ...withNull(hoistDefinitions(schema)), ...compact({ description, writeOnly: secret }) },
      ]),
    ),
    required: params.filter(({ required }) => required).map(({ name }) => name),
    ...(unknownParams === 'reject' && { additionalProperties: false }),
  });
  const signatures = method.signatures?.map(({ params }) =>
    objectOf([...method.params, ...params]),
  );
  return signatures ? { anyOf: signatures } : objectOf(method.params);
}

function queryParameters(method: MethodManifest, hoistDefinitions: HoistDefinitions): object[] {
  const params = paramsOf(method).filter(
    ({ name }, index, all) => all.findIndex((other) => other.name === name) === index,
  );
  return params.map((param) => {
    const { name, description, schema: root } = param;
    const elements = elementShapes({ schema: root, root });
    const isNested =
      presentShapes(root, root).some(({ type }) => type === 'object') ||
      elements.some(({ type }) => type === 'object' || type === 'array');
    const schema = hoistDefinitions(root);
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
  const hoistDefinitions = createDefinitionHoister(method, schemas);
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
    responses: responsesOf(method, hoistDefinitions),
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
          schema: bodySchema(method, manifest, hoistDefinitions),
          examples: examplesOf(method, 'params'),
        },
      },
    },
  };
  // Query strings end up in logs, so a method that takes a secret is documented as POST only.
  if (!method.readonly || holdsSecret(paramsSchema(method))) return { post };
  return {
    post,
    get: {
      operationId: `${fullName}${manifest.separator}get`,
      ...common,
      parameters: queryParameters(method, hoistDefinitions),
    },
  };
}
