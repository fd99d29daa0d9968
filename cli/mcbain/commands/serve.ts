import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { printable } from '../../../src/text/printable.js';
import { startServer } from '../../../src/transports/http/node/serve.js';
import { cutOffMessage } from '../../../src/transports/http/node/shutdown.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { findWholeApi } from '../locate/target.js';

/** Waits for SIGTERM or SIGINT. It then stops listening, so that a second signal ends the process at once. */
function nextSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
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

async function serveUntilSignal(
  { words, option, options, flag }: Invocation,
  io: Io,
): Promise<number> {
  const [port, host, socket] = ['port', 'host', 'socket'].map(option);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535))
    throw new BadRequest('--port must be a number from 0 to 65535.');
  if (socket !== undefined && (port ?? host) !== undefined)
    throw new BadRequest('--socket goes without --port and --host.');
  const { url, close } = await startServer(await findWholeApi(words[0], option('api'), io.cwd), {
    port: port === undefined ? undefined : Number(port),
    host,
    socket: socket && resolve(io.cwd, socket),
    ...(flag('cors') && { cors: options('cors') }),
    ...(flag('allow-host') && { hosts: options('allow-host') }),
    allowFilesystem: flag('allow-filesystem'),
    docs: !flag('hide-docs'),
    log: {
      error: (message) => say(io, `error: ${message}`),
      warn: (message) => say(io, `warn: ${message}`),
    },
    onError: (error, request) =>
      say(io, `${request.method} ${request.url?.split('?')[0]}: ${describeThrown(error)}`),
    signals: [],
  }).catch((cause) => {
    if (!hasCode(cause, 'EADDRINUSE')) throw cause;
    throw new BadRequest(
      `${socket ?? `Port ${cause.port}`} is already in use. Choose another with ${socket ? '--socket' : '--port'}.`,
      { cause },
    );
  });
  const stopped = nextSignal();
  await write(io.stdout, `${url}\n`);
  await stopped;
  const cut = await close();
  if (cut === 0) return 0;
  await say(io, cutOffMessage(cut));
  return 1;
}

/** This command owns its process, so one method's stray promise must not end the calls of others. */
export async function run(invocation: Invocation, io: Io): Promise<number> {
  const logRejection = (reason: unknown): void =>
    void say(io, `Unhandled rejection: ${describeThrown(reason)}`);
  process.on('unhandledRejection', logRejection);
  try {
    return await serveUntilSignal(invocation, io);
  } finally {
    process.off('unhandledRejection', logRejection);
  }
}
