import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { Client as OldClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as OldStdio } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport as OldHttp } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { afterFile } from './clean-up.js';

const INFO = { name: 'test', version: '1.0.0' };

/** `where` is `{ url, headers }`, or `{ args, cwd, env }` for Node on standard I/O. */
async function connect(
  client,
  [Http, Stdio],
  callTool,
  { url, headers, fetch, authProvider, ...process_ },
) {
  const transport = url
    ? new Http(new URL(url), { requestInit: { headers }, fetch, authProvider })
    : new Stdio({ command: process.execPath, stderr: 'pipe', ...process_ });
  const seen = { stderr: '', errors: [] };
  transport.stderr?.on('data', (text) => {
    seen.stderr += text;
  });
  await client.connect(transport);
  client.onerror = (error) => seen.errors.push(error);
  afterFile(() => client.close());
  // A client checks results against the output schemas that it has listed.
  const { tools } = await client.listTools();
  const call = (name, given, options) => callTool({ name, arguments: given }, options);
  return {
    client,
    transport,
    seen,
    call,
    tools: Object.fromEntries(tools.map((one) => [one.name, one])),
  };
}

function connectNew(mode, where) {
  const client = new Client(INFO, { versionNegotiation: { mode } });
  const transports = [StreamableHTTPClientTransport, StdioClientTransport];
  return connect(client, transports, (...given) => client.callTool(...given), where);
}

/** The official clients, each with the revision of the protocol that it speaks. */
export const CLIENTS = {
  'sdk 1, 2025-11-25'(where) {
    const client = new OldClient(INFO);
    const callTool = (params, options) => client.callTool(params, undefined, options);
    return connect(client, [OldHttp, OldStdio], callTool, where);
  },
  'client 2, 2025-11-25': (where) => connectNew('legacy', where),
  'client 2, 2026-07-28': (where) => connectNew({ pin: '2026-07-28' }, where),
};

export const { 'sdk 1, 2025-11-25': strictClient } = CLIENTS;

export const textOf = ({ content }) => content.flatMap(({ text }) => text ?? []).join('\n');

/** Registers with examples/conduit, signs in, and publishes. `open(token)` connects. */
export async function publishOnConduit(open, username) {
  const user = { email: `${username}@example.com`, password: 'long enough' };
  const article = { title: `By ${username}`, description: 'D', body: 'B' };
  const stranger = await open();
  const refused = await stranger.call('articles_create', { article });
  await stranger.call('users_register', { user: { ...user, username } });
  const { token } = (await stranger.call('users_login', { user })).structuredContent.user;
  const published = await (await open(token)).call('articles_create', { article });
  return { refused, published };
}
