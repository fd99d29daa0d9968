/**
 * A process that loads a bundled program away from its sources, and then makes V8's code cache. That
 * holds only the functions that have run, so a method of its own is called first, and none of the program's.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { bundleHooks, setBundleHooks } from '../../../../src/core/declare/bundling.js';
import type * as Core from '../../../../src/index.js';
import type { runCli } from '../../../run-cli.js';
import { loadProgram, report, SCRIPT_NAME } from './report.js';

export interface WarmUp {
  /** In base64. */
  readonly cache: string;
  readonly pluginFolders: readonly string[];
}

/** The bundle's own copies. */
type Library = Pick<typeof Core, 'createApi' | 'provide' | 'topic'> & { runCli: typeof runCli };

async function callSample({ createApi, provide, topic, runCli }: Library): Promise<void> {
  const sample = provide('sample')
    .param('name', 'string', { position: 0 })
    .param('count', { integer: true, required: true })
    .param('loud', { boolean: true })
    .returns({ values: 'string' })
    .callback(({ name }) => [name]);
  const api = createApi({ name: 'Sample', topics: { Main: topic({ methods: [sample] }) } });
  const argv = ['main', 'sample', 'word', '--count', '1', '--loud'];
  await runCli(api, { name: 'mcbain-bundle-sample', argv, env: { HOME: dirname(file) } });
}

const [reportFile = '', file = ''] = process.argv.slice(2);

await report(reportFile, async (): Promise<WarmUp> => {
  const script = new Script(readFileSync(file, 'utf8'), { filename: SCRIPT_NAME });
  const pluginFolders: string[] = [];
  let library: Library | undefined;
  const start = (): Promise<unknown> =>
    script.runInThisContext()(createRequire(file), file, {
      import: (name: string, options?: ImportCallOptions) => import(name, options),
      expose(given: Library) {
        library = given;
      },
    });
  await loadProgram(file, start, {
    onFolder: (by, folder) => by === 'moduleNames' && pluginFolders.push(folder),
  });
  const validators = bundleHooks()?.validators;
  setBundleHooks(validators ? { validators } : {});
  if (library) await callSample(library);
  return { cache: script.createCachedData().toString('base64'), pluginFolders };
});
