/** `mcbain serve --watch`: runs the server in a child process, and replaces it when a module changes. */
import { type ChildProcess, fork } from 'node:child_process';
import { relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { propertyOf } from '../../../src/core/values/type-guards.js';
import { printableLine } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import { WATCHED } from './watched.js';
import { WatchedFiles } from './watched-files.js';

const POLL_MS = 200;
/** Lets an editor finish saving, or a formatter follow it. */
const SETTLE_MS = 100;
/** How long a server has to finish its calls and close, before it is killed. */
const STOP_MS = 15_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** One process of the server. It runs the command line of this one. */
class ServerProcess {
  hasExited = false;
  url: string | undefined;
  readonly #child: ChildProcess;
  readonly #exitCode: Promise<number>;

  constructor(port: string, files: WatchedFiles, { env, cwd }: Io) {
    const [, script = '', ...argv] = process.argv;
    this.#child = fork(script, argv, { cwd, env: { ...env, [WATCHED]: port } });
    this.#child.on('message', (report) => {
      const [file, url] = [propertyOf(report, 'mcbain.module'), propertyOf(report, 'mcbain.url')];
      if (typeof file === 'string') files.add(file);
      if (typeof url === 'string') this.url = url;
    });
    this.#exitCode = new Promise<number>((resolve) => {
      this.#child.on('exit', (code) => resolve(code ?? (this.url ? 1 : 0)));
      this.#child.on('error', (error) => {
        console.error(error);
        resolve(1);
      });
    }).finally(() => {
      this.hasExited = true;
    });
  }

  readonly kill = (): void => void this.#child.kill('SIGKILL');

  /** Graceful shutdown. Resolves to the exit code, which is 0 for a process that had already ended. */
  async stop(): Promise<number> {
    if (this.hasExited) return 0;
    if (this.#child.connected) this.#child.disconnect();
    // A module that loops as it loads hears only a signal.
    if (this.url === undefined) this.#child.kill('SIGTERM');
    const timer = setTimeout(this.kill, STOP_MS);
    return this.#exitCode.finally(() => clearTimeout(timer));
  }
}

/** Resolves to the exit code, once a signal has ended the last server. */
export async function watch(io: Io): Promise<number> {
  const say = (text: string): Promise<void> =>
    write(io.stderr, `${printableLine(text)}\n`).catch(() => {});
  let files = new WatchedFiles();
  let server = new ServerProcess('', files, io);
  let port = '';
  let isEnding = false;

  /** Resolves to the file, or to undefined after a signal. */
  async function nextChange(): Promise<string | undefined> {
    let isWaiting = false;
    for (;;) {
      await sleep(POLL_MS);
      if (isEnding) return undefined;
      const changed = files.findChange();
      if (changed !== undefined) return changed;
      if (!server.hasExited || isWaiting) continue;
      isWaiting = true;
      files.widen(io.cwd);
      await say('The server is not running. Waiting for a change.');
    }
  }

  const onSignal = (): void => {
    if (isEnding) server.kill();
    isEnding = true;
  };
  const onExit = (): void => server.kill();
  for (const name of SIGNALS) process.on(name, onSignal);
  process.on('exit', onExit);
  for (let changed = await nextChange(); changed !== undefined; changed = await nextChange()) {
    await say(`${relative(io.cwd, changed)} has changed. Restarting.`);
    await Promise.all([server.stop(), sleep(SETTLE_MS)]);
    if (isEnding) break;
    if (server.url?.startsWith('http')) port = new URL(server.url).port;
    files = new WatchedFiles(files);
    server = new ServerProcess(port, files, io);
  }
  return server.stop();
}
