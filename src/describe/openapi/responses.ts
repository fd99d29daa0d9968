/** What an operation answers: its result, and its errors by status. */

import { EVENTS_TYPE, JSON_TYPE, LINES_TYPE, PROBLEM_TYPE } from '../../endpoint/wire-format.js';
import type {
  ErrorManifest,
  JsonSchema,
  Manifest,
  MethodManifest,
  RouteErrorsManifest,
} from '../../manifest/manifest.types.js';
import { ownValue, resolve, typeOf } from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';
import { examplesOf } from './examples.js';
import type { Operation } from './paths.js';
import type { Components } from './schemas/components.js';
import { binarySchema, mediaTypesOf } from './schemas/keywords.js';

/** HTTP allows these no body. */
const EMPTY_STATUSES: readonly number[] = [204, 205, 304];

interface Answer {
  readonly description: string;
  readonly content?: object | undefined;
}

/** The options of a union, with those of a nested one that has no name in its place. */
function optionsOfResult(schema: JsonSchema): JsonSchema[] {
  if (!schema.anyOf || schema['x-lenient']) return [schema];
  return schema.anyOf.flatMap((option) =>
    option.anyOf?.some(bytesKindOf) ? optionsOfResult(option) : [option],
  );
}

/** The answer with a result, unless there never is one, and whether there may be none. */
function resultOf(
  method: MethodManifest,
  components: Components,
): [answer: Answer | undefined, mayBeEmpty: boolean] {
  const { returns, stream } = method;
  const root = returns ?? {};
  const options = optionsOfResult(root);
  const present = options.filter((option) => typeOf(option) !== 'undefined');
  const isRaw = (option: JsonSchema): boolean => {
    const kind = bytesKindOf(resolve(option, root));
    return stream ? kind === 'bytes' : kind !== undefined;
  };
  const values = present.filter((option) => !isRaw(option));
  const rawTypes = present.filter(isRaw).flatMap((option) => mediaTypesOf(resolve(option, root)));
  const content = new Map<string, object>(
    rawTypes.map((type) => [type, { schema: binarySchema(type) }]),
  );
  if (values.length > 0) {
    const left = values.length === 1 && values[0] ? values[0] : { anyOf: values };
    const schema = components.write(values.length === options.length ? root : left, root);
    if (stream) content.set(LINES_TYPE, { schema }).set(EVENTS_TYPE, { schema });
    else content.set(JSON_TYPE, { schema, examples: examplesOf(method, ({ result }) => result) });
  }
  const isItems = stream && values.length > 0;
  const description =
    root.description ??
    (isItems ? say('One item on each line, or in each server-sent event.') : say('The result.'));
  return [
    content.size > 0 ? { description, content: Object.fromEntries(content) } : undefined,
    !stream && (!returns || present.length < options.length),
  ];
}

function successesOf(
  { method, route: { status } }: Operation,
  components: Components,
): [number, Answer][] {
  const nothing = { description: say('No result.') };
  if (status !== undefined && EMPTY_STATUSES.includes(status)) return [[status, nothing]];
  const [answer, mayBeEmpty] = resultOf(method, components);
  if (status !== undefined) return [[status, answer ?? nothing]];
  const empty: [number, Answer][] = mayBeEmpty || !answer ? [[204, nothing]] : [];
  return answer ? [[200, answer], ...empty] : empty;
}

function failuresOf(
  errors: readonly ErrorManifest[],
  { status: statuses, schema: formatted }: RouteErrorsManifest,
  components: Components,
): [number | 'default', Answer][] {
  function contentOf(declared: readonly ErrorManifest[], mayBeOther: boolean): object {
    if (formatted) return { [JSON_TYPE]: { schema: components.share(formatted, 'RouteError') } };
    const problem = components.share(components.problem, 'Problem');
    const own = declared.map(({ code, data }) => {
      const properties = { code: { const: code }, ...(data && { data: components.write(data) }) };
      return { allOf: [problem, { type: 'object', required: ['code'], properties }] };
    });
    const schemas = mayBeOther ? [problem, ...own] : own;
    return { [PROBLEM_TYPE]: { schema: schemas.length > 1 ? { anyOf: schemas } : schemas[0] } };
  }
  const statusOf = ({ code, status }: ErrorManifest): number => ownValue(statuses, code) ?? status;
  const invalid = ownValue(statuses, 'BadRequest') ?? 400;
  const listed = [...new Set([invalid, ...errors.map(statusOf)])].map(
    (status): [number, Answer] => {
      const declared = errors.filter((error) => statusOf(error) === status);
      const descriptions = [
        ...(status === invalid ? [say('The parameters failed validation.')] : []),
        ...declared.map(({ code, description }) =>
          description ? say('{0}: {1}', code, description) : code,
        ),
      ];
      return [
        status,
        {
          description: descriptions.join('\n\n'),
          content: contentOf(declared, status === invalid),
        },
      ];
    },
  );
  return [
    ...listed,
    ['default', { description: say('Any other error.'), content: contentOf([], true) }],
  ];
}

export function responsesOf(
  operation: Operation,
  { routeErrors = {} }: Manifest,
  components: Components,
): object {
  const { method, route, isDefault } = operation;
  const answers = [
    ...successesOf(operation, components),
    ...failuresOf(method.errors ?? [], isDefault ? {} : routeErrors, components),
  ];
  return Object.fromEntries(
    answers.map(([status, answer]) => [
      status,
      route.verb === 'HEAD' ? { description: answer.description } : answer,
    ]),
  );
}
