import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { localBackend } from '../../../src/endpoint/local.js';
import { printable } from '../../../src/text/printable.js';
import { MAX_MS, type ServeOptions, startServer } from '../../../src/transports/http/node/serve.js';
import { cutOffMessage } from '../../../src/transports/http/node/shutdown.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { findWholeApi } from '../locate/target.js';
import { accessLog } from '../serve/access-log.js';
import { joinWatcher, reportListening, WATCHED } from '../serve/watched.js';

/** How long a signal waits for a `setup` that is still running, so that it can be closed. */
const SETUP_GRACE_MS = 5000;
/** A restart does not wait long for the calls in flight. */
const WATCHED_CLOSE_MS = 3000;

/**
 * Waits for SIGTERM or SIGINT. It then stops listening, so that a second signal ends the process at
 * once. A watched server is told by both its terminal and its watcher, so it leaves that to the watcher.
 */
function nextSignal(isWatched: boolean): Promise<void> {
  const signals = ['SIGTERM', 'SIGINT', ...(isWatched ? ['SIGHUP'] : [])];
  return new Promise((resolve) => {
    const stop = (): void => {
      if (!isWatched) for (const name of signals) process.off(name, stop);
      resolve();
    };
    for (const name of signals) process.on(name, stop);
  });
}

const say = (io: Io, text: string): Promise<void> =>
  write(io.stderr, printable(`${text}\n`)).catch(() => {});

/** A getter of the value may throw. */
function describeThrown(error: unknown): string {
  try {
    return inspect(error);
  } catch {
    return 'a value that cannot be printed';
  }
}

function wholeNumber(
  { option }: Invocation,
  name: string,
  what: string,
  max: number,
): number | undefined {
  const text = option(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
  throw new BadRequest(`--${name} must be ${what} from 0 to ${max}.`);
}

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
    docs: !flag('hide-docs'),
    jsonRpc: flag('json-rpc'),
    log: {
      error: (message) => say(io, `error: ${message}`),
      warn: (message) => say(io, `warn: ${message}`),
    },
    onError: (error, request) =>
      say(io, `${request.method} ${request.url?.split('?')[0]}: ${describeThrown(error)}`),
    signals: [],
  };
}

async function serveUntilSignal(
  { words, option, flag }: Invocation,
  options: ServeOptions,
  io: Io,
): Promise<number> {
  const isWatched = flag('watch');
  const socket = option('socket');
  const api = await findWholeApi(words[0], option('api'), io.cwd);
  const stopped = nextSignal(isWatched);
  const observers = flag('log') ? [accessLog(io.stdout)] : [];
  const starting = startServer(localBackend(api), options, { observers, env: io.env }).catch(
    (cause) => {
      if (!hasCode(cause, 'EADDRINUSE')) throw cause;
      throw new BadRequest(
        `${socket ?? `Port ${cause.port}`} is already in use. Choose another with ${socket ? '--socket' : '--port'}.`,
        { cause },
      );
    },
  );
  const server = await Promise.race([starting, stopped.then(() => sleep(SETUP_GRACE_MS))]);
  if (!server) throw new Error(`The setup of ${api.name} was still running when it was stopped.`);
  if (isWatched) reportListening(server.url);
  // A reader that has gone must not keep the server from closing.
  await write(io.stdout, `${server.url}\n`).catch(() => {});
  await stopped;
  // The empty write flushes the access log.
  const cut = await server.close().finally(() => write(io.stdout, '').catch(() => {}));
  if (cut === 0) return 0;
  await say(io, cutOffMessage(cut));
  return 1;
}

/** This command owns its process, so one method's stray promise must not end the calls of others. */
export async function run(invocation: Invocation, io: Io): Promise<number> {
  let options = optionsIn(invocation, io);
  if (invocation.flag('watch')) {
    const port = io.env[WATCHED];
    if (port === undefined) return (await import('../serve/watch.js')).watch(io);
    await joinWatcher();
    options = { ...options, closeTimeout: WATCHED_CLOSE_MS, ...(port && { port: Number(port) }) };
  }
  const logRejection = (reason: unknown): void =>
    void say(io, `Unhandled rejection: ${describeThrown(reason)}`);
  process.on('unhandledRejection', logRejection);
  try {
    return await serveUntilSignal(invocation, options, io);
  } finally {
    process.off('unhandledRejection', logRejection);
  }
}
