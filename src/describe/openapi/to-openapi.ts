import { compact } from '../../manifest/compact.js';
import { allTopics } from '../../manifest/lookup.js';
import type { Json, Manifest } from '../../manifest/manifest.types.js';
import { translated } from '../manual/language.js';
import { type ManualOptions, manualOf } from '../manual/manual.js';
import { dedent } from '../manual/sections.js';
import { withoutInternal } from '../without-internal.js';
import { operationObject } from './operations.js';
import { operationsOf } from './paths.js';
import { Components } from './schemas/components.js';

export interface OpenAPIOptions extends ManualOptions {
  /** Where the API is served. By default `/`. */
  readonly url?: string | undefined;
  /** `false` lists only the declared routes, for a server with that option. */
  readonly defaultAddresses?: boolean | undefined;
}

function writeDocument(given: Manifest, options: OpenAPIOptions): Record<string, Json> {
  const { url = '/' } = options;
  const whole = withoutInternal(given);
  const manual = manualOf(given, options, 'rules', true);
  const { manifest } = manual;
  const { name: title, version = '0.0.0', description, securitySchemes } = manifest;
  const components = new Components(whole);
  const paths: Record<string, object> = {};
  for (const operation of operationsOf(manifest, whole)) {
    const { template, route, isDefault } = operation;
    if (isDefault && options.defaultAddresses === false) continue;
    const written = operationObject(operation, manual, components);
    paths[template] = { ...paths[template], [route.verb.toLowerCase()]: written };
  }
  const schemas = [...components.schemas].sort(([left], [right]) => (left < right ? -1 : 1));
  const topics = allTopics(manifest).filter(({ methods }) => methods.length > 0);
  const document = {
    openapi: '3.1.0',
    info: compact({ title, version, description: description && dedent(description) }),
    servers: [{ url: url.replace(/(?<=[^/])\/+$/, '') }],
    security: [], // none, unless an operation names its own
    tags: topics.map((topic) => ({
      name: topic.fullName,
      description: topic.description && dedent(topic.description),
    })),
    paths,
    components: { schemas: Object.fromEntries(schemas), securitySchemes },
  };
  return JSON.parse(JSON.stringify(document)); // drops the fields that have no value
}

/** The API as an OpenAPI 3.1 document. */
export function toOpenAPI(whole: Manifest, options: OpenAPIOptions = {}): Record<string, Json> {
  return translated(writeDocument, whole, options);
}
