/** An API as one declaration file, whose default export types a client. */
import { allMethods } from '../../manifest/lookup.js';
import type {
  JsonSchema,
  Manifest,
  MethodManifest,
  ParamManifest,
  TopicManifest,
} from '../../manifest/manifest.types.js';
import { keyOf, literalOf } from '../examples/source.js';
import { withoutInternal } from '../without-internal.js';
import { SchemaTypes } from './schema-types.js';
import {
  indented,
  intersection,
  jsDoc,
  objectOf,
  type Tag,
  type TypeText,
  UNDEFINED,
  UNKNOWN,
  union,
} from './syntax.js';

/** The first line, by which the command knows a file as its own. */
export const HEADER = '// Written by `mcbain types`. Do not edit it: run the command again.';

function paramsType(method: MethodManifest, api: Manifest, types: SchemaTypes): TypeText {
  const { params, signatures = [], otherParams } = method;
  const members = (some: ParamManifest[]): string[] =>
    some.map((param) => types.member(param, { root: param.schema, isGiven: true }));
  const declared = otherParams && types.of(otherParams, { root: otherParams, isGiven: true });
  const others = declared ?? (api.unknownParams === 'reject' ? undefined : UNKNOWN);
  const common = types.object(members(params), others);
  if (signatures.length === 0) return common;
  const choice = union(signatures.map((signature) => objectOf(members(signature.params))));
  return params.length > 0 || others ? intersection([common, choice]) : choice;
}

function methodType(method: MethodManifest, api: Manifest, types: SchemaTypes): string {
  const { name, returns, optionalResult, stream, errors = [] } = method;
  const output = (root: JsonSchema | undefined, otherwise: TypeText): TypeText =>
    root ? types.of(root, { root }) : otherwise;
  const value = union([output(returns, UNKNOWN), ...(optionalResult ? [UNDEFINED] : [])]).text;
  const thrown = errors.map(
    ({ code, data }) => `mcbain.MethodError<${literalOf(code)}, ${output(data, UNDEFINED).text}>`,
  );
  const parts = [
    literalOf(name),
    paramsType(method, api, types).text,
    stream ? `${types.scope.global('AsyncGenerator')}<${value}, void, undefined>` : value,
    ...(thrown.length > 0 ? [thrown.join('\n| ')] : []),
  ];
  return `mcbain.Method<\n${indented(parts.join(',\n'))}\n>`;
}

function methodComment(method: MethodManifest): string {
  const { description, resultDescription, returns, stream, errors = [], deprecated } = method;
  const headers = method.headers?.map(
    ({ name, required }) => `\`${name}\`${required ? ' (required)' : ''}`,
  );
  return jsDoc(description, [
    ['remarks', headers && `Request headers: ${headers.join(', ')}`],
    [stream ? 'yields' : 'returns', resultDescription ?? returns?.description],
    ...errors.map(
      ({ code, status, description }): Tag => ['throws', `\`${code}\` (${status}) ${description}`],
    ),
    ['deprecated', deprecated],
  ]);
}

/** The full names, nested as `methodsOf` nests the calls. An editor shows the JSDoc of these keys. */
function treeOf(topics: readonly TopicManifest[], methods: readonly MethodManifest[]): string {
  return objectOf([
    ...methods.map((one) => `${methodComment(one)}${keyOf(one.name)}: ${literalOf(one.fullName)}`),
    ...topics.map(
      (one) => `${jsDoc(one.description)}${keyOf(one.name)}: ${treeOf(one.topics, one.methods)}`,
    ),
  ]).text;
}

/** The text depends on the manifest alone, and not on a version or a date, so that it can be checked. */
export function renderTypes(whole: Manifest): string {
  const api = withoutInternal(whole);
  const types = new SchemaTypes(api);
  const methods = allMethods(api).map(
    (method) => `${keyOf(method.fullName)}: ${methodType(method, api, types)}`,
  );
  const parts = objectOf([`tree: ${treeOf(api.topics, [])}`, `methods: ${objectOf(methods).text}`]);
  const declarations = types.declarations();
  const name = types.scope.claim(`${api.name}Types`);
  const root = objectOf([`readonly '~types': ${parts.text}`]);
  return `${[
    `${HEADER}\nimport type * as mcbain from 'mcbain';`,
    ...declarations,
    `${jsDoc(api.description)}export default interface ${name} ${root.text}`,
  ].join('\n\n')}\n`;
}
