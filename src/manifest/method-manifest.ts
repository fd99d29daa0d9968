import type { ParamDefinition } from '../declare/method.types.js';
import type { Route } from '../dispatch/route.types.js';
import { isAsync, paramNode, resultNode } from '../dispatch/schemas.js';
import { compact } from './compact.js';
import { isRequired, jsonSchemaOf } from './json-schema.js';
import type { JsonSchema, MethodManifest, ParamManifest } from './manifest.types.js';
import { optionsManifest, withoutSecretDefault } from './options.js';

function paramManifest(route: Route, { name, spec, options }: ParamDefinition): ParamManifest {
  const node = paramNode(route, spec);
  const { description, 'x-options': ownOptions, ...schema } = jsonSchemaOf(node, 'input');
  return compact({
    name,
    required: isRequired(node, 'input'),
    description: options.description ?? description,
    ...ownOptions,
    ...optionsManifest(options),
    schema: withoutSecretDefault(schema, options.secret),
  });
}

function resultSchema(route: Route): JsonSchema | undefined {
  const node = resultNode(route);
  if (!node) return undefined;
  const schema = jsonSchemaOf(node, 'output');
  if (isRequired(node, 'output')) return schema;
  const { $defs, description, ...value } = schema;
  return compact({ anyOf: [value, { 'x-type': 'undefined' }], description, $defs });
}

export function methodManifest(route: Route): MethodManifest {
  const { method } = route;
  return compact({
    name: method.name,
    fullName: route.name,
    description: method.description,
    async: isAsync(route),
    params: method.params.map((param) => paramManifest(route, param)),
    returns: resultSchema(route),
  });
}
