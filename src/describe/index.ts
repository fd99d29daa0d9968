export type {
  JsonSchema,
  Manifest,
  MethodManifest,
  ParamManifest,
  TopicManifest,
} from '../manifest/manifest.types.js';
export { toManifest } from '../manifest/to-manifest.js';
export { renderHtml } from '../manual/html/page.js';
export { renderText, type TextOptions } from '../manual/text.js';
export { type OpenAPIOptions, toOpenAPI } from '../openapi/to-openapi.js';
