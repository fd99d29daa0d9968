/**
 * Runs the server in a child process whose standard output is our standard error, and relays the
 * protocol through pipes of its own. So nothing that the API prints can reach the host, not even
 * from a logger that writes to the file descriptor, or from a program that the API starts.
 */
import { spawn } from 'node:child_process';
import { Socket } from 'node:net';
import { constants } from 'node:os';
import { type Io, write } from '../../terminal/io.js';

const RELAYED = 'MCBAIN_MCP_RELAYED';
const [INPUT, OUTPUT] = [3, 4];

export const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;

/** In the child, the pipes of the protocol. Otherwise undefined. */
export function relayedStreams({ env }: Io): { input: Socket; output: Socket } | undefined {
  if (env[RELAYED] === undefined) return undefined;
  delete process.env[RELAYED]; // the API may start a server of its own
  return {
    input: new Socket({ fd: INPUT, writable: false }),
    output: new Socket({ fd: OUTPUT, readable: false }),
  };
}

/** Runs this same command again, and resolves to its exit code. */
export async function relay(io: Io): Promise<number> {
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    cwd: io.cwd,
    env: { ...io.env, [RELAYED]: '1' },
    stdio: ['ignore', 2, 2, 'pipe', 'pipe'],
  });
  const exited = new Promise<number>((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (code, signal) =>
      resolve(code ?? 128 + constants.signals[signal ?? 'SIGKILL']),
    );
  });
  const [input, output] = [child.stdio[INPUT], child.stdio[OUTPUT]] as [Socket, Socket]; // as `stdio` asks
  // On Windows the console signals the child itself, and `kill` would end it before it has closed.
  for (const signal of STOP_SIGNALS)
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  input.on('error', () => {}); // the child has ended, and its exit code says why
  io.stdin.on('error', () => input.end()).pipe(input);
  async function forward(): Promise<void> {
    for await (const chunk of output) await write(io.stdout, chunk);
  }
  // A host that has stopped reading has gone.
  const [code] = await Promise.all([exited, forward().catch(() => child.kill('SIGTERM'))]);
  return code;
}
