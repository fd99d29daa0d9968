import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { printable } from '../../../src/text/printable.js';
import { serve } from '../../../src/transports/http/node/serve.js';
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

export async function run({ words, option, options, flag }: Invocation, io: Io): Promise<number> {
  const [port, host, socket] = ['port', 'host', 'socket'].map(option);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535))
    throw new BadRequest('--port must be a number from 0 to 65535.');
  if (socket !== undefined && (port ?? host) !== undefined)
    throw new BadRequest('--socket goes without --port and --host.');
  const say = (text: string): void => void write(io.stderr, printable(`${text}\n`)).catch(() => {});
  const { url, close } = await serve(await findWholeApi(words[0], option('api'), io.cwd), {
    port: port === undefined ? undefined : Number(port),
    host,
    socket: socket && resolve(io.cwd, socket),
    ...(flag('cors') && { cors: options('cors') }),
    ...(flag('allow-host') && { hosts: options('allow-host') }),
    allowFilesystem: flag('allow-filesystem'),
    docs: !flag('hide-docs'),
    log: {
      error: (message) => say(`error: ${message}`),
      warn: (message) => say(`warn: ${message}`),
    },
    onError: (error, request) =>
      say(`${request.method} ${request.url?.split('?')[0]}: ${inspect(error)}`),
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
  await close();
  return 0;
}
