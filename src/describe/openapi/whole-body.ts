/** The request body of a route that gives all of it to one parameter. */
import { BYTES_TYPE, JSON_TYPE } from '../../endpoint/wire-format.js';
import type { MethodManifest, ParamManifest } from '../../manifest/manifest.types.js';
import { ownValue, presentShapes } from '../../manifest/schema-reading.js';
import { bodyKindOf } from '../../manifest/whole-body.js';
import { examplesOf } from './examples.js';
import type { Components } from './schemas/components.js';
import { ANY_TYPE, binarySchema, mediaTypesOf } from './schemas/keywords.js';

/** `params` is that parameter in each signature. A raw body also has an exact media type, which generators need. */
export function wholeBodyContent(
  params: readonly ParamManifest[],
  method: MethodManifest,
  components: Components,
): object {
  const entries = params.flatMap(({ name, schema: root }): [string, object][] => {
    const kind = bodyKindOf(root);
    if (kind === 'bytes' || kind === 'stream') {
      const types = presentShapes(root, root).flatMap(mediaTypesOf);
      return [...types, ...(types.includes(BYTES_TYPE) ? [ANY_TYPE] : [])].map((type) => [
        type,
        { schema: binarySchema(type) },
      ]);
    }
    const alike = params.filter(({ schema }) => bodyKindOf(schema) === kind);
    const schemas = alike.map(({ schema }) => components.write(schema));
    const media = {
      schema: schemas.length === 1 ? schemas[0] : { anyOf: schemas },
      examples: examplesOf(method, (example) => ownValue(example.params, name)),
    };
    return (kind === 'json' ? [JSON_TYPE] : ['text/plain', ANY_TYPE]).map((type) => [type, media]);
  });
  return Object.fromEntries(entries);
}
