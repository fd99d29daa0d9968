import { resolve } from 'node:path';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { localBackend } from '../../../src/endpoint/local.js';
import { MAX_MS, type ServeOptions, startServer } from '../../../src/transports/http/node/serve.js';
import { isBrokerUrl } from '../../program/remote/address.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { findWholeApi } from '../locate/target.js';
import { accessLog } from '../serve/access-log.js';
import { logFault } from '../serve/fault-log.js';
import {
  closeServer,
  loggerOf,
  loggingRejections,
  nextSignal,
  whenStarted,
  wholeNumber,
} from '../serve/process.js';
import { joinWatcher, reportListening, WATCHED } from '../serve/watched.js';

/** A restart does not wait long for the calls in flight. */
const WATCHED_CLOSE_MS = 3000;

function optionsIn(invocation: Invocation, io: Io): ServeOptions {
  const { option, options, flag } = invocation;
  const port = wholeNumber(invocation, 'port', 'a number', 65_535);
  const [host, socket, basePath] = ['host', 'socket', 'base-path'].map(option);
  if (socket !== undefined && (port ?? host) !== undefined)
    throw new BadRequest('--socket goes without --port and --host.');
  if (socket !== undefined && basePath !== undefined)
    throw new BadRequest('--socket goes without --base-path.');
  if (/[?#]|:\/\//.test(basePath ?? ''))
    throw new BadRequest('--base-path must be only a path, such as /api.');
  const credentials = flag('cors-credentials');
  if (credentials && (!flag('cors') || options('cors').includes('*')))
    throw new BadRequest(
      '--cors-credentials needs --cors with the origin of each page, and not *.',
    );
  const dir = option('static');
  if (flag('spa') && dir === undefined) throw new BadRequest('--spa needs --static with a folder.');
  return {
    port,
    host,
    socket: socket && resolve(io.cwd, socket),
    ...(basePath !== undefined && { basePath }),
    keepAliveTimeout: wholeNumber(
      invocation,
      'keep-alive-timeout',
      'a number of milliseconds',
      MAX_MS,
    ),
    ...(flag('cors') && { cors: { origins: options('cors'), credentials } }),
    ...(flag('allow-host') && { hosts: options('allow-host') }),
    allowFilesystem: flag('allow-filesystem'),
    internal: flag('internal'),
    requestId: flag('log'),
    docs: !flag('hide-docs'),
    jsonRpc: flag('json-rpc'),
    mcp: flag('mcp'),
    websocket: flag('websocket'),
    defaultAddresses: !flag('routes-only'),
    // An empty value, as from a variable that is not set, must not serve the working directory.
    static: dir === undefined ? undefined : { dir: dir && resolve(io.cwd, dir), spa: flag('spa') },
    compress: flag('compress'),
    etag: flag('etag'),
    log: loggerOf(io),
    // A value in the path may be a secret, so the route stands for it.
    onError: (error, { method }, { route, id }) =>
      logFault(io, `${method} ${route ?? 'request'}`, error, id),
    signals: [],
  };
}

async function serveUntilSignal(
  invocation: Invocation,
  options: ServeOptions,
  io: Io,
): Promise<number> {
  const { words, option, flag } = invocation;
  const isWatched = flag('watch');
  const socket = option('socket');
  const address = option('api') ?? words[0] ?? '';
  const gateway = isBrokerUrl(address) ? await import('../serve/gateway.js') : undefined;
  const deadline = wholeNumber(invocation, 'deadline', 'a number of milliseconds', MAX_MS);
  if (deadline !== undefined && !gateway)
    throw new BadRequest(
      '--deadline is for a gateway to nats://. Give a local method a .timeout().',
    );
  const backend = gateway
    ? await gateway.gatewayBackend(address, isWatched, io)
    : localBackend(await findWholeApi(words[0], option('api'), io.cwd));
  const stopped = nextSignal(isWatched);
  const observers = flag('log') ? [accessLog(io.stdout)] : [];
  const host = { observers, env: io.env, deadline: gateway?.deadlineOf(deadline) };
  const starting = startServer(backend, options, host).catch((cause) => {
    if (!hasCode(cause, 'EADDRINUSE')) throw cause;
    throw new BadRequest(
      `${socket ?? `Port ${cause.port}`} is already in use. Choose another with ${socket ? '--socket' : '--port'}.`,
      { cause },
    );
  });
  const server = await whenStarted(backend.outline.name, starting, stopped);
  if (isWatched) reportListening(server.url);
  // A reader that has gone must not keep the server from closing.
  await write(io.stdout, `${server.url}\n`).catch(() => {});
  await stopped;
  return closeServer(server, io);
}

export async function run(invocation: Invocation, io: Io): Promise<number> {
  let options = optionsIn(invocation, io);
  if (invocation.flag('watch')) {
    const port = io.env[WATCHED];
    if (port === undefined) return (await import('../serve/watch.js')).watch(io);
    await joinWatcher();
    options = { ...options, closeTimeout: WATCHED_CLOSE_MS, ...(port && { port: Number(port) }) };
  }
  return loggingRejections(io, () => serveUntilSignal(invocation, options, io));
}
