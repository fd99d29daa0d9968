/** The side of `mcbain serve --watch` that runs in the server's process, and what it tells the watcher. */

import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { requiredFiles } from './require-cache.cjs';

/** Marks the server's process. It holds the port to keep, and is empty until there is one. */
export const WATCHED = 'MCBAIN_WATCHED_PORT';

/** The keys are prefixed, since the API's own code may send messages too. */
export type Report = { readonly 'mcbain.module': string } | { readonly 'mcbain.url': string };

function send(report: Report): void {
  // With a callback, a watcher that has gone is no error.
  if (process.connected) process.send?.(report, () => {});
}

function reportModule(name: string): void {
  const file = name.startsWith('file:///') ? fileURLToPath(name) : name;
  if (isAbsolute(file) && !/[/\\]node_modules[/\\]/.test(file)) send({ 'mcbain.module': file });
}

/** JSON is no script, but every loader leaves it in this cache. */
function reportJsonModules(): void {
  for (const file of requiredFiles()) if (file.endsWith('.json')) reportModule(file);
}

/**
 * Reports each module that loads from now on, and ends this process when the watcher lets go of it or
 * dies. The inspector sees ESM, CommonJS and what jiti compiles alike, even a module that does not parse.
 */
export async function joinWatcher(): Promise<void> {
  delete process.env[WATCHED];
  const stop = (): unknown => process.emit('SIGTERM', 'SIGTERM') || process.exit(0);
  process.once('disconnect', stop);
  if (!process.connected) stop();

  const session = new (await import('node:inspector')).Session();
  session.connect();
  session.post('Debugger.enable');
  session.post('Debugger.setSkipAllPauses', { skip: true });
  session.on('Debugger.scriptParsed', ({ params }) => reportModule(params.url));
  session.on('Debugger.scriptFailedToParse', ({ params }) => reportModule(params.url));
}

export function reportListening(url: string): void {
  reportJsonModules();
  send({ 'mcbain.url': url });
}
