import { MODULE_EXTENSIONS } from '../../../src/load/extensions.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { serverUrl } from '../../program/remote/address.js';
import { openEndpoint } from './open.js';
import { readJson } from './read-json.js';
import type { Target } from './target.js';

const { statSync } = process.getBuiltinModule('node:fs');
const { extname, resolve } = process.getBuiltinModule('node:path');

/** A JSON file, or any other file or pipe that is no module. */
export function isSaved({ module }: Target, cwd: string): boolean {
  if (module === undefined || serverUrl(module, cwd)) return false;
  const extension = extname(module);
  const stats = statSync(resolve(cwd, module), { throwIfNoEntry: false });
  return (
    extension.toLowerCase() === '.json' ||
    (stats !== undefined && !stats.isDirectory() && !MODULE_EXTENSIONS.includes(extension))
  );
}

/** The manifest of a saved file, a module or a server. */
export async function loadManifest(
  target: Target,
  cwd: string,
  headers: readonly string[],
): Promise<Manifest> {
  if (!isSaved(target, cwd)) return (await openEndpoint(target, cwd, () => headers)).manifest();
  const file = resolve(cwd, target.module ?? '');
  return (await import('../../../src/manifest/read-manifest.js')).readManifest(
    readJson(file),
    file,
  );
}
