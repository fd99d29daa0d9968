import { once } from 'node:events';
import { connect } from '@nats-io/transport-node';
import { createNatsClient, serveNats } from 'mcbain/nats';
import { vi } from 'vitest';
import { afterFile } from './clean-up.js';
import { BIN, folderWith, PROJECT, start } from './projects.js';
import { serverProcess } from './servers.js';

export const PROGRAMS = `${PROJECT}/test/system/nats/programs`;

/** A real nats-server on loopback. Without a `port`, it picks a free one. It has JetStream if given a `store` folder. */
export async function broker({ config = '', port = -1, store = '' } = {}) {
  const folder = folderWith({ 'nats.conf': config });
  const args = ['-c', `${folder}/nats.conf`, '-a', '127.0.0.1', '-p', String(port)];
  if (store) args.push('-js', '-sd', store);
  const started = start('nats-server', args, { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  afterFile(() => started.child.kill('SIGKILL'));
  await vi.waitUntil(() => started.output.stderr.includes('Server is ready'), 30_000);
  const [, found] = /client connections on 127\.0\.0\.1:(\d+)/.exec(started.output.stderr);
  return { ...started, port: Number(found), url: `nats://127.0.0.1:${found}` };
}

/** A broker with JetStream. After `kill()`, `restart()` brings it back on its port, with its files. */
export async function jetStreamBroker({ config = '' } = {}) {
  const store = folderWith();
  let running = await broker({ config, store });
  const { url, port } = running;
  async function kill() {
    running.child.kill('SIGKILL');
    await once(running.child, 'exit');
  }
  async function restart() {
    running = await broker({ config, store, port });
  }
  return { url, port, store, kill, restart };
}

export async function workerOn(servers, api, options = {}) {
  const worker = await serveNats(api, { servers, signals: [], closeTimeout: 500, ...options });
  afterFile(worker.close);
  return worker;
}

export async function clientOn(servers, name, options = {}) {
  const client = await createNatsClient(name, { servers, ...options });
  afterFile(client.close);
  return client;
}

/** A connection that knows nothing of mcbain. */
export async function plainConnection(servers) {
  const connection = await connect({ servers });
  afterFile(() => connection.close());
  return connection;
}

/** `mcbain work` in a process of its own. `lines('ran')` gives the rest of each such line of its standard error. */
export async function workerProcess(url, args = [], options = {}) {
  const api = args.includes('--api') ? [] : ['--api', `${PROGRAMS}/shop.js`];
  const worker = await serverProcess([BIN, 'work', ...api, '--nats', url, ...args], options);
  const lines = (word) => worker.output.stderr.match(new RegExp(`(?<=^${word} ).*`, 'gm')) ?? [];
  return { ...worker, lines };
}

export const gatewayProcess = (url, args = [], options = {}) =>
  serverProcess([BIN, 'serve', url, '--port', '0', ...args], options);
