/** An endpoint as an MCP server, whichever way its messages travel. The SDK speaks both revisions. */
import type { CallToolResult, Server } from '@modelcontextprotocol/server';
import { NotFound } from '../../core/errors/errors.js';
import { didYouMean, nearMiss } from '../../core/errors/near-miss.js';
import { dedent } from '../../describe/manual/sections.js';
import type { Endpoint } from '../../endpoint/endpoint.types.js';
import type { Carrier, ToolCall } from './call.js';
import { MANUAL_TYPE, manualsOf } from './manuals.js';
import { resultLimitsOf, type ToolOptions } from './options.js';
import { problemResult } from './results.js';
import type { Sdk } from './sdk.js';
import { methodTools, searchTools } from './tools.js';

/** The SDK wants a new server for each connection, so what they share is made once, here. */
export function serverFactory(
  sdk: Sdk,
  endpoint: Endpoint,
  options: ToolOptions,
): (carrier: () => Carrier) => Server {
  const manifest = endpoint.manifest();
  const { name, version = '0.0.0', description } = manifest;
  const limits = resultLimitsOf(options);
  const offered = options.search ? searchTools(manifest) : methodTools(sdk, manifest);
  const tools = new Map(offered.map((tool) => [tool.definition.name, tool]));
  const manuals = manualsOf(manifest);

  async function callTool(
    call: ToolCall,
    toolName: string,
    given: Record<string, unknown>,
  ): Promise<CallToolResult> {
    const tool = tools.get(toolName);
    if (!tool) {
      const hint = didYouMean(nearMiss(toolName, [...tools.keys()]));
      const error = new NotFound(`There is no tool ${toolName}.${hint}`);
      endpoint.refuse(toolName, error, call.carrier);
      throw new sdk.ProtocolError(sdk.INVALID_PARAMS, error.message);
    }
    try {
      return await tool.run(call, given);
    } catch (error) {
      // The SDK would send the message of a fault.
      return problemResult(endpoint.explain(error, call.carrier).problem, limits.characters);
    }
  }

  return (carrier) => {
    const server = new sdk.Server(
      { name, version },
      {
        capabilities: { tools: {}, resources: {} },
        ...(description && { instructions: dedent(description) }),
      },
    );
    server.setRequestHandler('tools/list', () => ({
      tools: offered.map(({ definition }) => definition),
    }));
    server.setRequestHandler('tools/call', ({ params }, { mcpReq: request }) => {
      const call = { endpoint, limits, carrier: carrier(), request };
      return callTool(call, params.name, params.arguments ?? {});
    });
    server.setRequestHandler('resources/list', () => ({
      resources: manuals.map(({ definition }) => definition),
    }));
    server.setRequestHandler('resources/templates/list', () => ({ resourceTemplates: [] }));
    server.setRequestHandler('resources/read', ({ params: { uri } }) => {
      const manual = manuals.find(({ definition }) => definition.uri === uri);
      if (!manual) throw new sdk.ResourceNotFoundError(uri);
      return { contents: [{ uri, mimeType: MANUAL_TYPE, text: manual.read() }] };
    });
    return server;
  };
}
