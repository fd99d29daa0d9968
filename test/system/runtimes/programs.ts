/** Finds the runtimes that these tests start. docs/contributing.md says how to install them. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, resolve } from 'node:path';

/** No telemetry, crash report or check for updates. */
export const OFFLINE = { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' };

const versionOf = (file) =>
  execFileSync(file, ['--version'], { encoding: 'utf8', env: { ...process.env, ...OFFLINE } });

/** The program that a variable names, or else the first on PATH, if its version fits. */
function find({ title, variable, command, conda, version = /./ }) {
  const given = process.env[variable];
  const candidates = given
    ? [resolve(given)]
    : process.env.PATH.split(delimiter).map((folder) => resolve(join(folder, command)));
  const found = candidates.find((file) => existsSync(file) && version.test(versionOf(file)));
  if (found) return found;
  throw new Error(
    `${given ? `${variable} is ${given}, which is not ${title}` : `${title} is not on PATH`}. ` +
      `Run "micromamba create -y -p DIR -c conda-forge ${conda}", and set ${variable} to DIR/bin/${command}.`,
  );
}

export const findNode = (major) =>
  find({
    title: `Node ${major}`,
    variable: `NODE_${major}`,
    command: 'node',
    conda: `nodejs=${major}`,
    version: new RegExp(`^v${major}\\.`),
  });

export const findBun = () =>
  find({ title: 'Bun', variable: 'BUN', command: 'bun', conda: 'bun=1.3' });

export const findDeno = () =>
  find({ title: 'Deno', variable: 'DENO', command: 'deno', conda: 'deno=2' });

export function findWorkerd() {
  if (process.env.WORKERD) return resolve(process.env.WORKERD);
  try {
    // The binary itself. The package's command is a wrapper, whose child would outlive it.
    return createRequire(import.meta.url)('./workerd/node_modules/workerd').default;
  } catch (cause) {
    throw new Error(
      'workerd is not installed. Run "npm ci --ignore-scripts --prefix test/system/runtimes/workerd", or set WORKERD to the program.',
      { cause },
    );
  }
}
