/** The tools of a server: one for each method, or three that look methods up and call them. */
import type { CallToolResult, JsonSchemaType, Tool } from '@modelcontextprotocol/server';
import { BadRequest, NotFound } from '../../core/errors/errors.js';
import { didYouMean, nearMiss } from '../../core/errors/near-miss.js';
import { toolDescription } from '../../describe/tools/description.js';
import { hintsOf } from '../../describe/tools/hints.js';
import { describeText, searchText } from '../../describe/tools/lookup.js';
import { methodsByToolName } from '../../describe/tools/names.js';
import { inputSchemaOf, type Output, outputOf } from '../../describe/tools/schemas.js';
import { allMethods } from '../../manifest/lookup.js';
import type { JsonSchema, Manifest } from '../../manifest/manifest.types.js';
import { callMethod, type ToolCall } from './call.js';
import { type Structure, textResult } from './results.js';
import type { Sdk } from './sdk.js';

type Arguments = Readonly<Record<string, unknown>>;

export interface OfferedTool {
  readonly definition: Tool;
  run(call: ToolCall, given: Arguments): CallToolResult | Promise<CallToolResult>;
}

/** The SDK types a schema as any JSON, which an interface does not satisfy. */
const asSdkSchema = (schema: JsonSchema): Tool['inputSchema'] => schema as Tool['inputSchema'];

function structureOf(sdk: Sdk, { schema, isWrapped }: Output): Structure {
  let validator: ReturnType<Sdk['fromJsonSchema']> | undefined;
  return {
    isWrapped,
    fits(content) {
      validator ??= sdk.fromJsonSchema(schema as JsonSchemaType);
      return !('issues' in validator['~standard'].validate(content));
    },
  };
}

export function methodTools(sdk: Sdk, manifest: Manifest): OfferedTool[] {
  return Array.from(methodsByToolName(manifest), ([name, method]) => {
    const output = outputOf(method);
    const structure = output && structureOf(sdk, output);
    return {
      definition: {
        name,
        title: method.fullName,
        description: toolDescription(method),
        inputSchema: asSdkSchema(inputSchemaOf(method, manifest)),
        ...(output && { outputSchema: asSdkSchema(output.schema) }),
        annotations: hintsOf([method]),
      },
      run: (call, given) => callMethod(call, method.fullName, given, structure),
    };
  });
}

/** A tool with a text as its first argument. It refuses others, since a dropped one would change a call. */
function lookupTool(
  definition: Omit<Tool, 'inputSchema'>,
  properties: Record<string, JsonSchema>,
  required: string[],
  run: (call: ToolCall, text: string, given: Arguments) => ReturnType<OfferedTool['run']>,
): OfferedTool {
  const keys = Object.keys(properties);
  const [key = ''] = keys;
  const schema = { type: 'object', properties, required, additionalProperties: false };
  return {
    definition: { ...definition, inputSchema: asSdkSchema(schema) },
    run(call, given) {
      const unknown = Object.keys(given).find((name) => !keys.includes(name));
      if (unknown !== undefined)
        throw new BadRequest(`${definition.name} takes ${keys.join(' and ')}, and not ${unknown}.`);
      const text = given[key] ?? (required.includes(key) ? undefined : '');
      if (typeof text !== 'string') throw new BadRequest(`${key} must be given as a string.`);
      return run(call, text, given);
    },
  };
}

export function searchTools(manifest: Manifest): OfferedTool[] {
  const { name } = manifest;
  const fullNames = new Set(allMethods(manifest).map(({ fullName }) => fullName));
  const annotations = hintsOf([]);
  return [
    lookupTool(
      {
        name: 'search',
        description: `Finds methods of ${name} by words in their names and manuals, best first.`,
        annotations,
      },
      { query: { type: 'string', description: 'A few keywords.' } },
      ['query'],
      ({ limits }, query) => textResult(searchText(manifest, query), limits.characters),
    ),
    lookupTool(
      {
        name: 'describe',
        description: `Gives the manual of a method or a topic of ${name}: parameters, result, errors and examples. Without a name, it lists the topics.`,
        annotations,
      },
      { name: { type: 'string', description: 'The full name of a method or a topic.' } },
      [],
      ({ limits }, target) => textResult(describeText(manifest, target), limits.characters),
    ),
    lookupTool(
      {
        name: 'call',
        description: `Calls a method of ${name}. Find it with search, and read its parameters with describe.`,
        annotations: hintsOf(allMethods(manifest)),
      },
      {
        method: { type: 'string', description: 'The full name, as search gives it.' },
        params: { type: 'object', description: 'Its parameters.', additionalProperties: true },
      },
      ['method'],
      (call, method, { params }) => {
        if (fullNames.has(method)) return callMethod(call, method, params ?? {});
        const hint = didYouMean(nearMiss(method, [...fullNames])) || ' Find one with search.';
        const error = new NotFound(`There is no method ${method}.${hint}`);
        throw call.endpoint.refuse(method, error, call.carrier);
      },
    ),
  ];
}
