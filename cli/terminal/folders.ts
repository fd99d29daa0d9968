import type { Environment } from './io.js';

const { isAbsolute, join } = process.getBuiltinModule('node:path');

/** The folder in an XDG variable, else its default under the home folder. With no variable, the home. */
export function baseFolder(env: Environment, variable = '', fallback = ''): string {
  const given = env[variable];
  if (given && isAbsolute(given)) return given;
  return join(
    env.HOME || env.USERPROFILE || process.getBuiltinModule('node:os').homedir(),
    fallback,
  );
}

export function withHome(path: string, env: Environment): string {
  return path.startsWith('~/') ? baseFolder(env) + path.slice(1) : path;
}
