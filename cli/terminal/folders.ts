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

/** Windows has none. There `/etc` is a folder of the current drive, which any user may create and fill. */
export function systemConfigFolder(platform = process.platform): string | undefined {
  return platform === 'win32' ? undefined : '/etc';
}

export function withHome(path: string, env: Environment, platform = process.platform): string {
  const isInHome = path.startsWith('~/') || (platform === 'win32' && path.startsWith('~\\'));
  return isInHome ? baseFolder(env) + path.slice(1) : path;
}
