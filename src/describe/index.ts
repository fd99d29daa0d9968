export type {
  JsonSchema,
  Manifest,
  MethodManifest,
  ParamManifest,
  TopicManifest,
} from '../manifest/manifest.types.js';
export { toManifest } from '../manifest/to-manifest.js';
export { renderText, type TextOptions } from '../manual/text.js';
