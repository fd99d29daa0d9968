/** Throwaway database servers on loopback, from Debian's packages. They are stopped after the test file. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, globSync } from 'node:fs';
import { createServer } from 'node:net';
import pg from 'pg';
import { vi } from 'vitest';
import { afterFile } from './clean-up.js';
import { folderWith, run, start } from './projects.js';

/** Neither server can pick a port of its own. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `stop()` ends the server at once, and `restart()` brings it back on the same port. */
async function daemon(command, args, { ready, signal, ...options }) {
  let server: ReturnType<typeof start>;
  async function restart() {
    server = start(command, args, options);
    const said = () => server.output.stdout + server.output.stderr;
    await Promise.race([
      vi.waitUntil(() => said().includes(ready), 60_000),
      server.done.then(() => Promise.reject(new Error(`${command} has ended: ${said()}`))),
    ]);
  }
  async function stop() {
    server.child.kill(signal);
    await server.done;
  }
  afterFile(stop);
  await restart();
  return { stop, restart };
}

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
function unprivilegedOwnerOf(folder) {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

/** An empty PostgreSQL. `url` is its connection string, and `pool()` makes a pool that is ended with it. */
export async function postgres() {
  const cwd = folderWith();
  // Debian keeps the server's programs off the PATH.
  const PATH = [process.env.PATH, ...globSync('/usr/lib/postgresql/*/bin')].join(':');
  const options = { cwd, env: { PATH, LC_ALL: 'C' }, ...unprivilegedOwnerOf(cwd) };
  const flags = ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'];
  const made = await run('initdb', flags, options);
  if (made.code !== 0) throw new Error(`initdb failed: ${made.stderr}`);

  const port = await freePort();
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'];
  const ready = 'ready to accept connections';
  const server = await daemon('postgres', args, { ...options, ready, signal: 'SIGINT' });
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  function pool(settings = {}) {
    const made = new pg.Pool({ connectionString: url, ...settings }).on('error', () => {});
    afterFile(() => made.end());
    return made;
  }
  return { ...server, url, pool };
}

/** An empty Redis. */
export async function redis() {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  const options = { cwd: folderWith(), ready: 'Ready to accept connections', signal: 'SIGKILL' };
  return { ...(await daemon('redis-server', args, options)), url: `redis://127.0.0.1:${port}` };
}
