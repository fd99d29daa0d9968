import { pathOf } from '../../endpoint/wire-format.js';
import { compact } from '../../manifest/compact.js';
import { allMethods, allTopics } from '../../manifest/lookup.js';
import type { Json, JsonSchema, Manifest } from '../../manifest/manifest.types.js';
import { type ManualOptions, manualOf } from '../manual/manual.js';
import { dedent } from '../manual/sections.js';
import { pathItem } from './operations.js';
import { PROBLEM_SCHEMA } from './responses.js';

export interface OpenAPIOptions extends ManualOptions {
  /** Where the API is served. */
  readonly url?: string | undefined;
}

/** The API as an OpenAPI 3.1 document. */
export function toOpenAPI(whole: Manifest, options: OpenAPIOptions = {}): Record<string, Json> {
  const { url } = options;
  const manual = manualOf(whole, options);
  const { manifest } = manual;
  const { name: title, version = '0.0.0', description, separator } = manifest;
  const schemas: Record<string, JsonSchema> = { Problem: PROBLEM_SCHEMA };
  const paths = allMethods(manifest).map((method) => [
    `/${pathOf(method.fullName, separator)}`,
    pathItem(method, manual, schemas),
  ]);
  const topics = allTopics(manifest).filter(({ methods }) => methods.length > 0);
  const document = {
    openapi: '3.1.0',
    info: compact({ title, version, description: description && dedent(description) }),
    servers: url === undefined ? undefined : [{ url }],
    tags: topics.map((topic) => ({
      name: topic.fullName,
      description: topic.description && dedent(topic.description),
    })),
    paths: Object.fromEntries(paths),
    components: { schemas },
  };
  return JSON.parse(JSON.stringify(document)); // drops the fields that have no value
}
