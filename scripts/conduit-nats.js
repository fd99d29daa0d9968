/**
 * `npm run conduit:nats [-- options of mcbain serve]`: runs examples/conduit on two workers behind
 * a gateway, with a broker of its own. It prints the gateway's URL, and stops them all when it ends.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../dist/bin.js', import.meta.url));
const CONDUIT = fileURLToPath(new URL('../examples/conduit', import.meta.url));
const SHARES = ['users,profiles', 'articles,comments,favorites,tags'];

const children = [];
let isStopping = false;

/** The gateway goes first and the broker last, so that the calls in flight can finish. */
async function stop() {
  if (isStopping) return;
  isStopping = true;
  for (const child of children.toReversed()) if (child.kill()) await once(child, 'exit');
}

function fail(message) {
  if (isStopping) return;
  console.error(message);
  process.exitCode = 1;
  void stop();
}

/** Resolves to what `ready` captures in the child's output. It never does once all are stopping. */
function start(name, command, args, output, ready) {
  return new Promise((resolve) => {
    const child = spawn(command, args, {
      stdio: ['ignore', 'pipe', output === 'stderr' ? 'pipe' : 'inherit'],
      // Debian keeps nats-server there.
      env: { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
      // Otherwise Ctrl-C would reach them all at once.
      detached: true,
    });
    children.push(child);
    child.on('error', (error) => fail(`Cannot start ${name}: ${error.message}. Is it installed?`));
    child.on('exit', (code, signal) => fail(`${name} has ended with ${code ?? signal}.`));
    createInterface({ input: child[output] }).on('line', (line) => {
      const [, found] = ready.exec(line) ?? [];
      if (output === 'stdout') console.log(found ? `${name}: ${line}` : line);
      if (found && !isStopping) resolve(found);
    });
  });
}

const mcbain = (name, args) => start(name, process.execPath, [BIN, ...args], 'stdout', /^(\w+:.*)/);

async function startAll() {
  const local = ['-a', '127.0.0.1', '-p', '-1'];
  const address = await start('nats-server', 'nats-server', local, 'stderr', /connections on (.+)/);
  const work = ['work', '--api', CONDUIT, '--nats', `nats://${address}`, '--only'];
  const [url] = await Promise.all(SHARES.map((only) => mcbain(only, [...work, only])));
  await mcbain('gateway', ['serve', url, '--base-path', '/api', ...process.argv.slice(2)]);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
// A reader that has gone must not leave the children running.
process.stdout.on('error', stop);
void startAll();
