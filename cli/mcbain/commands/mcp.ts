import { BadRequest } from '../../../src/core/errors/errors.js';
import { Secrets } from '../../../src/endpoint/secrets/secrets.js';
import type { StdioOptions } from '../../../src/transports/mcp/stdio.js';
import type { Carrier } from '../../../src/transports/mcp-protocol/call.js';
import {
  checkToolOptions,
  type ToolOptions,
} from '../../../src/transports/mcp-protocol/options.js';
import { parseHeaders, readHeaders } from '../../program/input/headers.js';
import type { Io } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { openBackend } from '../locate/open.js';
import { partOf, type Target, targetOrOnlyApi } from '../locate/target.js';
import { relay, relayedStreams, STOP_SIGNALS } from '../mcp/relay.js';
import { closeServer, describeThrown, loggerOf, loggingRejections, say } from '../serve/process.js';

function limitIn(text: string): [string, number] {
  const [, name, value] = /^([a-z-]+)=(\d+)$/i.exec(text) ?? [];
  if (name === undefined) throw new BadRequest('--limit must be like items=5000.');
  return [name.replace('-time', 'Time'), Number(value)];
}

function toolOptionsIn({ options, flag }: Invocation): ToolOptions {
  const only = options('only').flatMap((list) => list.split(',').map((name) => name.trim()));
  if (only.includes(''))
    throw new BadRequest('--only must list topics or methods, such as math,orders.quote.');
  const tools = {
    only: flag('only') ? only : undefined,
    readonly: flag('readonly'),
    internal: flag('internal'),
    search: flag('search'),
    resultLimits: Object.fromEntries(options('limit').map(limitIn)),
  };
  checkToolOptions('--limit', tools);
  return tools;
}

function carrierOf(headerLines: readonly string[], io: Io): Carrier {
  const secrets = new Secrets();
  return {
    headers: readHeaders(headerLines, secrets),
    secrets,
    serverLog: loggerOf(io),
    onFault: (error) => say(io, describeThrown(error)),
  };
}

async function serve(
  invocation: Invocation,
  target: Target,
  options: Omit<StdioOptions, 'carrier'>,
  io: Io,
): Promise<number> {
  const headerLines = invocation.options('header');
  const backend = await openBackend(target, io.cwd, () => headerLines);
  const part = partOf(target, backend.outline);
  if (part) throw new BadRequest(`Name a whole API, and add --only ${part}.`);
  const { startStdio } = await import('../../../src/transports/mcp/stdio.js');
  const server = await startStdio(backend, {
    ...options,
    carrier: () => carrierOf(headerLines, io),
  });
  // A terminal signals both processes, so a second signal must not cut the rollbacks short.
  for (const signal of STOP_SIGNALS) process.on(signal, () => server.close().catch(() => {}));
  if (io.stderr.isTTY)
    await say(io, `${backend.outline.name} waits for an MCP host on standard I/O.`);
  await server.closed;
  return closeServer(server, io);
}

export async function run(invocation: Invocation, io: Io): Promise<number> {
  const { words, option, options, flag } = invocation;
  const tools = toolOptionsIn(invocation);
  parseHeaders(options('header')); // a wrong one is refused now, and not at each call
  const target = targetOrOnlyApi(words[0], option('api'), io.cwd);
  const streams = relayedStreams(io);
  if (!streams) return relay(io);
  const stdio = {
    ...tools,
    ...streams,
    env: io.env,
    allowFilesystem: flag('allow-filesystem'),
    onProtocolError: ({ message }: Error) => say(io, `warn: ${message}`),
  };
  return loggingRejections(io, () => serve(invocation, target, stdio, io));
}
