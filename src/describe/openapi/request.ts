/** Where the parameters of an operation go: the path, the query, a header, a cookie or the body. */

import { readsQuery } from '../../core/declare/route.js';
import {
  DRY_RUN,
  FORM_TYPE,
  JSON_TYPE,
  MARK_END,
  MULTIPART_TYPE,
} from '../../endpoint/wire-format.js';
import { compact, unlessEmpty } from '../../manifest/compact.js';
import { withNull } from '../../manifest/declared-form.js';
import type {
  JsonSchema,
  Manifest,
  MethodManifest,
  ParamManifest,
} from '../../manifest/manifest.types.js';
import { paramsOf } from '../../manifest/params-schema.js';
import { elementShapes, ownValue, presentShapes } from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say, sayLabel } from '../../text/language/say.js';
import { placeAt, type RequestPlace } from '../manual/places.js';
import { examplesOf } from './examples.js';
import { bracketsSchema, fieldSchema, hasListOfLists, isFlatObject, isNested } from './fields.js';
import type { Operation } from './paths.js';
import type { Components } from './schemas/components.js';
import { binarySchema, mediaTypesOf } from './schemas/keywords.js';
import { wholeBodyContent } from './whole-body.js';

const described = (header: { description: string }): object => ({
  ...header,
  description: say(header.description),
});

const DRY_RUN_HEADER = {
  name: DRY_RUN,
  in: 'header',
  description: 'Change nothing.',
  schema: { type: 'boolean' },
};

const BY_NAME_HEADER = {
  name: MARK_END,
  in: 'header',
  description: 'Without it, a route with a parameter in its path takes this request.',
  required: true,
  schema: { type: 'string', const: 'true' },
};

/** OpenAPI says that a header parameter of one of these names is ignored. */
const IGNORED_HEADER = /^(accept|content-type|authorization)$/i;

const isSameHeader = (one: { name: string }, other: { name: string }): boolean =>
  one.name.toLowerCase() === other.name.toLowerCase();

function notesOf({ description, deprecated }: ParamManifest): {
  description?: string;
  deprecated?: boolean;
} {
  const advice = deprecated && `${sayLabel('Deprecated')} ${deprecated}`;
  return compact({
    description: [description, advice].filter(Boolean).join('\n\n') || undefined,
    deprecated: deprecated !== undefined || undefined,
  });
}

/** A parameter of one signature is not needed by a call of another. */
const isAlwaysRequired = (param: ParamManifest, method: MethodManifest): boolean =>
  param.required && method.params.includes(param);

/** The shapes of a parameter, or of its elements, that a multipart form carries as files. */
function fileShapes({ schema: root }: ParamManifest): JsonSchema[] {
  return [...presentShapes(root, root), ...elementShapes({ schema: root, root })].filter(
    bytesKindOf,
  );
}

function partSchema(param: ParamManifest, components: Components): JsonSchema {
  const { schema: root } = param;
  if (fileShapes(param).length === 0) return fieldSchema(param, components);
  const shapes = presentShapes(root, root).map((shape) => {
    if (bytesKindOf(shape)) return binarySchema();
    if (!elementShapes({ schema: shape, root }).some(bytesKindOf))
      return components.write(shape, root);
    const { minItems, maxItems } = shape;
    return compact({ type: 'array', items: binarySchema(), minItems, maxItems });
  });
  return shapes.length === 1 && shapes[0] ? shapes[0] : { anyOf: shapes };
}

function encodingOf(params: readonly ParamManifest[], takesFiles: boolean): object | undefined {
  const entries = params.flatMap((param) => {
    const files = takesFiles ? fileShapes(param).flatMap(mediaTypesOf) : [];
    const types = files.length === 0 && isNested(param) ? [JSON_TYPE] : files;
    return types.length > 0 ? [[param.name, { contentType: [...new Set(types)].join(', ') }]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function requestBodyOf(
  { method, route, isDefault }: Operation,
  { unknownParams }: Manifest,
  components: Components,
): object | undefined {
  const whole = paramsOf(method).filter((param) => placeAt(param, route, isDefault) === 'body');
  if (whole[0])
    return {
      description: notesOf(whole[0]).description,
      required: isAlwaysRequired(whole[0], method),
      content: wholeBodyContent(whole, method, components),
    };

  const inBody = (params: readonly ParamManifest[]): ParamManifest[] =>
    params.filter((param) => placeAt(param, route, isDefault) === 'field');
  const all = inBody(paramsOf(method));
  if (!isDefault && all.length === 0) return undefined;

  function bodySchema(schemaOf: (param: ParamManifest) => JsonSchema): JsonSchema {
    const objectOf = (params: readonly ParamManifest[]): JsonSchema => ({
      type: 'object',
      properties: Object.fromEntries(
        params.map((param) => [
          param.name,
          {
            ...schemaOf(param),
            ...notesOf(param),
            ...compact({ writeOnly: param.secret }),
          },
        ]),
      ),
      required: params.filter(({ required }) => required).map(({ name }) => name),
      ...(method.otherParams
        ? { additionalProperties: components.write(method.otherParams) }
        : unknownParams === 'reject' && { additionalProperties: false }),
    });
    const signatures = method.signatures?.map(({ params }) =>
      objectOf(inBody([...method.params, ...params])),
    );
    return signatures ? { anyOf: signatures } : objectOf(inBody(method.params));
  }

  const jsonSchema = (): JsonSchema =>
    bodySchema((param) => withNull(components.write(param.schema)));
  const elsewhere = paramsOf(method)
    .filter((param) => !all.includes(param))
    .map(({ name }) => name);
  const examples = examplesOf(method, ({ params }) =>
    Object.fromEntries(Object.entries(params).filter(([name]) => !elsewhere.includes(name))),
  );
  const hasFiles = all.some((param) => fileShapes(param).length > 0);
  const fitsForm = !all.some(hasListOfLists);
  // Some generators take the first media type. Others prefer JSON, and would lose a `File` in it.
  const isUpload = hasFiles && fitsForm && !isDefault;
  const content = {
    ...(hasFiles && {
      [MULTIPART_TYPE]: {
        schema: bodySchema((param) => partSchema(param, components)),
        encoding: encodingOf(all, true),
      },
    }),
    ...(!isUpload && { [JSON_TYPE]: { schema: jsonSchema(), examples } }),
    ...(!hasFiles &&
      !isDefault &&
      fitsForm && {
        [FORM_TYPE]: {
          schema: bodySchema((param) => fieldSchema(param, components)),
          encoding: encodingOf(all, false),
        },
      }),
  };
  return { required: all.some(({ required }) => required), content };
}

function parametersOf(
  { method, route, segments, variables, isDefault, isCovered }: Operation,
  components: Components,
): object[] {
  // Of a name that several signatures have, the first counts.
  const others = new Map<string, ParamManifest>();
  for (const param of paramsOf(method)) if (!others.has(param.name)) others.set(param.name, param);

  function valueFields(param: ParamManifest, isQuery = false): object {
    const examples = examplesOf(method, ({ params }) => ownValue(params, param.name));
    if (!isNested(param)) return { schema: fieldSchema(param, components), examples };
    if (isQuery && isFlatObject(param)) {
      const schema = bracketsSchema(param, components);
      return { style: 'deepObject', explode: true, schema, examples };
    }
    return { content: { [JSON_TYPE]: { schema: components.write(param.schema), examples } } };
  }

  const inPath = segments.flatMap(({ kind, text }, index) => {
    const param = kind === 'fixed' ? undefined : others.get(text);
    if (!param) return [];
    others.delete(text);
    const name = variables[index];
    const notes = [
      notesOf(param).description,
      name !== text && say('The parameter {0}.', `\`${text}\``),
      kind === 'rest' && say('The rest of the path, which may hold slashes.'),
    ];
    const description = notes.filter(Boolean).join('\n\n') || undefined;
    return [
      { name, in: 'path', ...notesOf(param), description, required: true, ...valueFields(param) },
    ];
  });
  const at = (place: RequestPlace): { name: string; required: boolean }[] =>
    [...others.values()]
      .filter((param) => placeAt(param, route, isDefault) === place)
      .map((param) => ({
        name: (place === 'query' ? undefined : (param.header ?? param.cookie)) ?? param.name,
        in: place,
        ...notesOf(param),
        required: isAlwaysRequired(param, method),
        // Commas divide a list in a cookie, where OpenAPI would repeat the name.
        explode: place === 'cookie' && !isNested(param) ? false : undefined,
        ...valueFields(param, place === 'query'),
      }));
  // A header that both a parameter and middleware read is listed once.
  const { headers = [] } = method;
  const ownHeaders = at('header').map((own) => ({
    ...own,
    required: own.required || headers.some((one) => one.required && isSameHeader(one, own)),
  }));
  const middlewareHeaders = headers
    .filter((header) => !ownHeaders.some((own) => isSameHeader(own, header)))
    .map((header) => ({
      name: header.name,
      in: 'header',
      ...notesOf(header),
      required: header.required,
      schema: fieldSchema(header, components),
    }));
  const isSafe = route.verb === 'GET' || route.verb === 'HEAD';
  return [
    ...inPath,
    ...at('query'),
    ...[...ownHeaders, ...middlewareHeaders].filter(({ name }) => !IGNORED_HEADER.test(name)),
    ...at('cookie'),
    ...(method.dryRun && !isSafe ? [described(DRY_RUN_HEADER)] : []),
    ...(isCovered ? [described(BY_NAME_HEADER)] : []),
  ];
}

export function requestOf(
  operation: Operation,
  manifest: Manifest,
  components: Components,
): object {
  return {
    parameters: unlessEmpty(parametersOf(operation, components)),
    requestBody: readsQuery(operation.route.verb)
      ? undefined
      : requestBodyOf(operation, manifest, components),
  };
}
