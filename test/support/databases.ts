/** Throwaway database servers on loopback, from Debian's packages. They are stopped after the test file. */
import pg from 'pg';
import { vi } from 'vitest';
import { afterFile } from './clean-up.js';
import { freePort, preparePostgres } from './database-setup.js';
import { folderWith, start } from './projects.js';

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

/** An empty PostgreSQL. `url` is its connection string, and `pool()` makes a pool that is ended with it. */
export async function postgres() {
  const { args, options, ready, url } = await preparePostgres(folderWith());
  const server = await daemon('postgres', args, { ...options, ready, signal: 'SIGINT' });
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
