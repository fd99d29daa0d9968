import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { createMcpHandler } from 'mcbain/mcp';
import type { Way } from '../way.types.js';
import { fetchFrom, hostOptions, served } from './server.js';

/** A tool's result holds a whole stream, so an agent leaves one half way by reaching a limit. */
const resultLimits = { items: 5, bytes: 5 };

/** An agent is told the code of an error, and not its status. */
const STATUSES = {
  BadRequest: 400,
  Unauthorized: 401,
  Conflict: 409,
  InternalError: 500,
  ServiceUnavailable: 503,
  Timeout: 504,
};

async function agentAt(url: string, headers: object, fetch?: unknown) {
  const versionNegotiation = { mode: { pin: '2026-07-28' } };
  const client = new Client({ name: 'test', version: '1.0.0' }, { versionNegotiation });
  const options = { requestInit: { headers }, fetch };
  await client.connect(new StreamableHTTPClientTransport(new URL(`${url}/mcp`), options));
  async function send(method, params, signal) {
    const name = method.replace('.', '_');
    const { content, isError } = await client.callTool({ name, arguments: params }, { signal });
    if (isError) throw { status: STATUSES[content[0].text.split(':')[0]], content };
    return content;
  }
  return {
    call: async (...given) => (await send(...given))[0].text,
    async open(...given) {
      const content = await send(...given);
      const file = content.find(({ resource }) => resource)?.resource;
      const isItems = content[0].text?.startsWith('{"items"');
      return (async function* () {
        if (file) yield file.blob;
        else if (isItems) yield* JSON.parse(content[0].text).items;
      })();
    },
    dispose: () => client.close(),
  };
}

export const mcp: Way = {
  name: 'MCP',
  transport: 'mcp',
  start: served(agentAt, { mcp: { resultLimits } }),
};

export const mcpHandler: Way = {
  name: 'MCP handler',
  transport: 'mcp',
  async start(api, options) {
    const handler = createMcpHandler(api, { resultLimits, ...hostOptions(options) });
    const agent = await agentAt('http://localhost', options.headers, fetchFrom(handler));
    return { ...agent, close: handler.close };
  },
};
