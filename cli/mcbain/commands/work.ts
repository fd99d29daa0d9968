import { BadRequest } from '../../../src/core/errors/errors.js';
import { localBackend } from '../../../src/endpoint/local.js';
import { withoutCredentials } from '../../../src/endpoint/wire-format.js';
import { tokenOf } from '../../../src/transports/nats/protocol.js';
import type { WorkerOptions } from '../../../src/transports/nats/worker/options.js';
import { startWorker } from '../../../src/transports/nats/worker/serve-nats.js';
import { brokerOptions } from '../../program/remote/broker.js';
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

const MOST_CALLS = 1_000_000;

async function optionsIn(invocation: Invocation, io: Io): Promise<WorkerOptions> {
  const { options, flag } = invocation;
  const urls = flag('nats') ? options('nats') : [io.env.NATS_URL || 'nats://127.0.0.1:4222'];
  const concurrency = wholeNumber(invocation, 'concurrency', 'a number', MOST_CALLS);
  if (concurrency === 0) throw new BadRequest('--concurrency must be 1 or more.');
  return {
    ...(await brokerOptions(urls, io.env)),
    only: flag('only')
      ? options('only').flatMap((list) => list.split(',').map((name) => name.trim()))
      : undefined,
    concurrency,
    backlog: wholeNumber(invocation, 'backlog', 'a number', MOST_CALLS),
    allowFilesystem: flag('allow-filesystem'),
    internal: flag('internal'),
    requestId: flag('log'),
    docs: !flag('hide-docs'),
    log: loggerOf(io),
    onError: (error, request) => logFault(io, request?.method ?? 'NATS', error, request?.id),
    signals: [],
  };
}

async function workUntilSignal(invocation: Invocation, io: Io): Promise<number> {
  const { words, option, flag } = invocation;
  const options = await optionsIn(invocation, io);
  const api = await findWholeApi(words[0], option('api'), io.cwd);
  const stopped = nextSignal(false);
  const observers = flag('log') ? [accessLog(io.stdout)] : [];
  const starting = startWorker(localBackend(api), options, { observers, env: io.env });
  const worker = await whenStarted(api.name, starting, stopped);
  const [first = ''] = [options.servers ?? []].flat();
  const broker = withoutCredentials(first.includes('://') ? first : `nats://${first}`).replace(
    /\/$/,
    '',
  );
  await write(io.stdout, `${broker}/${tokenOf(api.name)}\n`).catch(() => {});
  // A connection closes for good when the broker no longer accepts its credentials.
  const isDisconnected = await Promise.race([stopped, worker.disconnected.then(() => true)]);
  return (await closeServer(worker, io)) || (isDisconnected ? 1 : 0);
}

export function run(invocation: Invocation, io: Io): Promise<number> {
  return loggingRejections(io, () => workUntilSignal(invocation, io));
}
