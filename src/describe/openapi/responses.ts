/** What an operation answers: its result, and its errors by status. */

import { EVENTS_TYPE, JSON_TYPE, LINES_TYPE, PROBLEM_TYPE } from '../../endpoint/wire-format.js';
import { isUntyped } from '../../manifest/json-fields.js';
import type {
  ErrorManifest,
  JsonSchema,
  Manifest,
  MethodManifest,
  RouteErrorsManifest,
} from '../../manifest/manifest.types.js';
import { mayGiveNothing } from '../../manifest/results.js';
import { ownValue, presentShapes, resolve, typeOf } from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';
import { examplesOf } from './examples.js';
import type { Operation } from './paths.js';
import type { Components } from './schemas/components.js';
import { ANY_TYPE, binarySchema, downloadTypesOf } from './schemas/keywords.js';
import { lineSchema } from './schemas/lines.js';

/** HTTP allows these no body. */
const EMPTY_STATUSES: readonly number[] = [204, 205, 304];

const REDIRECTS: readonly number[] = [301, 302, 303, 307, 308];

interface Answer {
  readonly description: string;
  readonly headers?: object;
  readonly content?: object | undefined;
}

/** The options of a union, with those of a nested one that has no name in its place. */
function optionsOfResult(schema: JsonSchema): JsonSchema[] {
  if (!schema.anyOf || schema['x-lenient']) return [schema];
  return schema.anyOf.flatMap((option) =>
    option.anyOf?.some(bytesKindOf) ? optionsOfResult(option) : [option],
  );
}

/** The body of any error: a problem, or what `routeErrors.format` makes of one. */
function errorSchema({ schema }: RouteErrorsManifest, components: Components): JsonSchema {
  return schema
    ? components.share(schema, 'RouteError')
    : components.share(components.problem, 'Problem');
}

/** The answer with a result, unless there never is one. */
function resultOf(
  method: MethodManifest,
  routeErrors: RouteErrorsManifest,
  components: Components,
): Answer | undefined {
  const { returns, stream } = method;
  const root = returns ?? {};
  const options = optionsOfResult(root);
  const present = options.filter((option) => typeOf(option) !== 'undefined');
  const isRaw = (option: JsonSchema): boolean => {
    const kind = bytesKindOf(resolve(option, root));
    return stream ? kind === 'bytes' : kind !== undefined;
  };
  const values = present.filter((option) => !isRaw(option));
  const rawTypes = present
    .filter(isRaw)
    .flatMap((option) => downloadTypesOf(resolve(option, root)));
  const content = new Map<string, object>(
    rawTypes.map((type) => [type, { schema: binarySchema(type) }]),
  );
  if (values.length > 0) {
    const left = values.length === 1 && values[0] ? values[0] : { anyOf: values };
    const schema = components.write(values.length === options.length ? root : left, root);
    const shapes = presentShapes(returns, root);
    const isOpen = shapes.some(isUntyped);
    if (stream) {
      // An item that is `undefined` is written as `null`.
      const item =
        mayGiveNothing(method) && !isOpen ? { anyOf: [schema, { type: 'null' }] } : schema;
      const line = isOpen ? item : lineSchema(item, shapes, errorSchema(routeErrors, components));
      content.set(LINES_TYPE, { schema: line }).set(EVENTS_TYPE, { schema: item });
    } else content.set(JSON_TYPE, { schema, examples: examplesOf(method, ({ result }) => result) });
    // A result of no declared type may turn out to be a file or a stream.
    if (isOpen && !content.has(ANY_TYPE)) content.set(ANY_TYPE, {});
  }
  const isItems = stream && values.length > 0;
  const description =
    root.description ??
    (isItems ? say('One item on each line, or in each server-sent event.') : say('The result.'));
  return content.size > 0 ? { description, content: Object.fromEntries(content) } : undefined;
}

function redirectOf(result: Answer | undefined): Answer {
  const Location = {
    description: say('The address to go to.'),
    schema: { type: 'string', format: 'uri-reference' },
  };
  return { description: say('A redirect.'), headers: { Location }, content: result?.content };
}

function successesOf(
  { method, route: { status } }: Operation,
  routeErrors: RouteErrorsManifest,
  components: Components,
): [number, Answer][] {
  const nothing = { description: say('No result.') };
  if (status !== undefined && EMPTY_STATUSES.includes(status)) return [[status, nothing]];
  const result = resultOf(method, routeErrors, components);
  const answer = result && {
    ...result,
    description: method.resultDescription ?? result.description,
  };
  if (status !== undefined && REDIRECTS.includes(status))
    return [[status, redirectOf(method.returns && answer)]];
  const mayBeEmpty = !method.stream && mayGiveNothing(method);
  if (status !== undefined) return [[status, answer ?? nothing]];
  const empty: [number, Answer][] = mayBeEmpty || !answer ? [[204, nothing]] : [];
  return answer ? [[200, answer], ...empty] : empty;
}

function failuresOf(
  errors: readonly ErrorManifest[],
  routeErrors: RouteErrorsManifest,
  components: Components,
): [number | 'default', Answer][] {
  const { status: statuses } = routeErrors;
  function contentOf(declared: readonly ErrorManifest[]): object {
    const problem = errorSchema(routeErrors, components);
    if (routeErrors.schema) return { [JSON_TYPE]: { schema: problem } };
    const own = declared.map(({ code, data }) => {
      const properties = { code: { const: code }, ...(data && { data: components.write(data) }) };
      return { allOf: [problem, { type: 'object', required: ['code'], properties }] };
    });
    // `context`, a middleware or the server may fail with the same status and another code.
    return { [PROBLEM_TYPE]: { schema: own.length > 0 ? { anyOf: [problem, ...own] } : problem } };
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
          content: contentOf(declared),
        },
      ];
    },
  );
  return [...listed, ['default', { description: say('Any other error.'), content: contentOf([]) }]];
}

export function responsesOf(
  operation: Operation,
  { routeErrors = {} }: Manifest,
  components: Components,
): object {
  const { method, route, isDefault } = operation;
  const shaping = isDefault ? {} : routeErrors;
  const answers = [
    ...successesOf(operation, shaping, components),
    ...failuresOf(method.errors ?? [], shaping, components),
  ];
  return Object.fromEntries(
    answers.map(([status, answer]) => [
      status,
      route.verb === 'HEAD' ? { ...answer, content: undefined } : answer,
    ]),
  );
}
