/** What a database server needs before it starts. Benchmarks use it too, so it does without Vitest. */
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, globSync } from 'node:fs';
import { createServer } from 'node:net';
import { promisify } from 'node:util';

/** Neither PostgreSQL nor Redis can pick a port of its own. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
function unprivilegedOwnerOf(folder) {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

/** Makes an empty cluster in `cwd`. Gives what to spawn `postgres` with, and what it says when ready. */
export async function preparePostgres(cwd) {
  // Debian keeps the server's programs off the PATH.
  const PATH = [process.env.PATH, ...globSync('/usr/lib/postgresql/*/bin')].join(':');
  const options = { cwd, env: { PATH, LC_ALL: 'C' }, ...unprivilegedOwnerOf(cwd) };
  const flags = ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'];
  await promisify(execFile)('initdb', flags, options);

  const port = await freePort();
  return {
    args: ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'],
    options,
    ready: 'ready to accept connections',
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
  };
}
