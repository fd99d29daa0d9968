export type {
  JsonSchema,
  Manifest,
  MethodManifest,
  ParamManifest,
  TopicManifest,
} from '../manifest/manifest.types.js';
export { toManifest } from '../manifest/to-manifest.js';
export { type Change, diffManifests } from './diff/diff-manifests.js';
export { type ExampleOptions, type ExampleOutcome, runExamples } from './examples/run-examples.js';
export { renderHtml } from './manual/html/page.js';
export { type ManOptions, renderMan } from './manual/man/page.js';
export type { ManualOptions } from './manual/manual.js';
export { renderMarkdown } from './manual/markdown.js';
export { renderText, type TextOptions } from './manual/text.js';
export { type OpenAPIOptions, toOpenAPI } from './openapi/to-openapi.js';
