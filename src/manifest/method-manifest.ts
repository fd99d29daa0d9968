import { errorsOf, middlewareOf } from '../core/call/method-middleware.js';
import type { MountedMethod } from '../core/call/mounted.types.js';
import { isAsync, isStream, otherParamsOf, paramNode, resultNode } from '../core/call/schemas.js';
import type { ErrorDefinition, Example, ParamDefinition } from '../core/declare/method.types.js';
import { toNode } from '../core/specs/to-node.js';
import { headersOf, securityOf } from './access-manifest.js';
import { compact, unlessEmpty } from './compact.js';
import { describeNode, isRequired, jsonSchemaOf } from './json-schema/convert.js';
import { fingerprintsOf } from './json-schema/fingerprints.js';
import { mayBeUndefined } from './json-schema/may-be-undefined.js';
import type {
  ErrorManifest,
  ExampleManifest,
  Json,
  JsonSchema,
  MethodManifest,
  ParamManifest,
} from './manifest.types.js';
import { objectChecks } from './object-checks.js';
import { optionsManifest } from './options.js';
import { mayGiveNothing } from './results.js';
import { resolve } from './schema-reading.js';
import { toJson } from './values/encode.js';

function paramManifest(
  mounted: MountedMethod,
  { name, spec, options }: ParamDefinition,
): ParamManifest {
  const node = paramNode(mounted, spec);
  const { schema: whole, unreadable } = describeNode(node, 'input', options.secret);
  const { description, 'x-options': _, ...schema } = whole;
  return compact({
    name,
    required: isRequired(node, 'input'),
    description: options.description ?? description,
    ...resolve(whole, whole)['x-options'],
    ...optionsManifest(options),
    header: options.header,
    cookie: options.cookie,
    query: options.query || undefined,
    body: options.body || undefined,
    unreadable,
    schema,
  });
}

function otherParamsSchema(mounted: MountedMethod): JsonSchema | undefined {
  const spec = otherParamsOf(mounted.method);
  return spec && jsonSchemaOf(paramNode(mounted, spec), 'input');
}

function resultSchema(mounted: MountedMethod): JsonSchema | undefined {
  const node = resultNode(mounted);
  if (!node) return undefined;
  const schema = jsonSchemaOf(node, 'output');
  if (isRequired(node, 'output')) return schema;
  const { $defs, description, ...value } = schema;
  return compact({ anyOf: [value, { 'x-type': 'undefined' }], description, $defs });
}

/** Whether the result may be `undefined`, though its schema does not show it. */
function hidesUndefined(mounted: MountedMethod, returns: JsonSchema | undefined): boolean {
  const node = resultNode(mounted);
  return Boolean(node && mayBeUndefined(node, 'output') && !mayGiveNothing({ returns }));
}

function errorManifest({ code, status, description, data }: ErrorDefinition): ErrorManifest {
  const schema = data && jsonSchemaOf(toNode(data, { unknown: 'strip' }), 'output');
  return compact({ code, status, description, data: schema });
}

/** A `Blob` cannot be read synchronously, so a manifest shows it as empty. This keeps what was declared. */
export const EXAMPLES_WITH_FILES: WeakMap<ExampleManifest, Example> = new WeakMap();

function exampleManifest(example: Example): ExampleManifest {
  const { summary, params = {}, result, error, test } = example;
  const expected =
    error === undefined
      ? undefined
      : (toJson(typeof error === 'string' ? { code: error } : error) as ExampleManifest['error']); // a hash stays a hash
  let hasFiles = false;
  const writeBlob = (): string => {
    hasFiles = true;
    return '';
  };
  const shown: ExampleManifest = compact({
    summary,
    params: toJson(params, writeBlob) as ExampleManifest['params'], // it was checked to be a hash

    result: toJson(result, writeBlob),
    noResult: ('result' in example && result === undefined && error === undefined) || undefined,
    error: expected,
    test: test === false || hasFiles ? (false as const) : undefined,
  });
  if (hasFiles) EXAMPLES_WITH_FILES.set(shown, example);
  return shown;
}

/** The keys of `.meta()` that JSON can hold. */
function metaManifest(meta: object): Record<string, Json> | undefined {
  const entries = Object.entries(meta).map(([key, value]) => [key, toJson(value)]);
  return entries.length > 0 ? compact(Object.fromEntries(entries)) : undefined;
}

/** A partial manifest for listing methods, which skips the cost of converting specs to JSON Schema. */
export function methodOutline({ name: fullName, method }: MountedMethod): MethodManifest {
  const { name, description } = method;
  const outline: MethodManifest = { name, fullName, async: false, params: [] };
  if (description !== undefined) outline.description = description;
  if (method.undoable) outline.undoable = true;
  if (method.internal) outline.internal = true;
  if (method.tags.length > 0) outline.tags = [...method.tags];
  return outline;
}

export function methodManifest(mounted: MountedMethod): MethodManifest {
  const { method } = mounted;
  const describe = (params: readonly ParamDefinition[]): ParamManifest[] =>
    params.map((param) => paramManifest(mounted, param));
  const returns = resultSchema(mounted);
  return compact({
    name: method.name,
    fullName: mounted.name,
    description: method.description,
    async: isAsync(mounted),
    params: describe(method.params),
    otherParams: otherParamsSchema(mounted),
    signatures: unlessEmpty(
      method.signatures.map(({ params, set }) => ({ params: describe(params), set: { ...set } })),
    ),
    relations: unlessEmpty(
      method.relations.map(({ rule, names }) => ({ rule, names: [...names] })),
    ),
    checks: unlessEmpty([
      ...method.objectChecks.flatMap(({ spec }) => objectChecks(spec)),
      ...method.checks.map(({ check, message }) => ({
        rule: 'validate',
        text: message,
        ...fingerprintsOf(check),
      })),
    ]),
    returns,
    resultDescription: method.resultDescription,
    optionalResult: hidesUndefined(mounted, returns) || undefined,
    stream: isStream(method) || undefined,
    errors: unlessEmpty(errorsOf(mounted).map(errorManifest)),
    routes: unlessEmpty(method.routes.map((route) => ({ ...route }))),
    security: unlessEmpty(securityOf(mounted)),
    headers: unlessEmpty(headersOf(mounted)),
    middleware: middlewareOf(mounted).length || undefined,
    timeout: method.timeout,
    internal: method.internal || undefined,
    readonly: method.readonly || undefined,
    dryRun: method.dryRun || undefined,
    undoable: method.undoable || undefined,
    deprecated: method.deprecated,
    deprecatedSince: method.deprecationDates?.since,
    sunset: method.deprecationDates?.sunset,
    format: method.format,
    examples: unlessEmpty(method.examples.map(exampleManifest)),
    tags: unlessEmpty(method.tags),
    meta: metaManifest(method.meta),
  });
}
