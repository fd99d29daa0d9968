/** What Node adds to a service: static files, compression, and Fetch requests for mounts. */

import type { IncomingMessage } from 'node:http';
import { checkKeys, checkType, throwDefinitionError } from '../../../core/errors/declaring.js';
import { markHandled } from '../../../core/values/promises.js';
import { isUrl } from '../../../core/values/type-guards.js';
import type { StaticOptions } from '../mounts/options.js';
import { type HttpOptions, limitsOf } from '../options.js';
import type { Platform } from '../platform.types.js';
import type { NodeExchange } from './exchange.js';

function hasIndex(folder: string): boolean {
  const { join } = process.getBuiltinModule('node:path');
  return process.getBuiltinModule('node:fs').existsSync(join(folder, 'index.html'));
}

/** The absolute path of the folder, once it is known to be one. */
function folderOf(where: string, options: StaticOptions): string {
  checkKeys(`${where}: static`, 'option', options, ['dir', 'spa']);
  const { dir, spa = false } = options;
  checkType(where, 'static.spa', spa, 'boolean');
  if (isUrl(dir) ? dir.protocol !== 'file:' : typeof dir !== 'string' || dir === '')
    throwDefinitionError(where, 'static.dir (--static) must be a path or a file: URL.');
  const { statSync } = process.getBuiltinModule('node:fs');
  const { resolve } = process.getBuiltinModule('node:path');
  const { fileURLToPath } = process.getBuiltinModule('node:url');
  const folder = resolve(typeof dir === 'string' ? dir : fileURLToPath(dir));
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throwDefinitionError(where, `static.dir (--static) must be a folder, and ${folder} is none.`);
  if (spa && !hasIndex(folder))
    throwDefinitionError(where, `static.spa (--spa) needs an index.html in ${folder}.`);
  return folder;
}

export function nodePlatform(
  where: string,
  options: HttpOptions<never>,
): Platform<IncomingMessage> {
  const folder = options.static === undefined ? undefined : folderOf(where, options.static);
  if (options.static?.spa && options.mount?.['/'])
    throwDefinitionError(where, 'static.spa and a mount at / both take all other paths. Keep one.');
  const limits = limitsOf(options);
  let requests: Promise<typeof import('./fetch-request.js')> | undefined;
  return {
    async requestOf(exchange) {
      requests ??= import('./fetch-request.js');
      return (await requests).requestOf(exchange as NodeExchange, limits); // no other kind reaches this platform
    },
    hasIndex: folder !== undefined && hasIndex(folder),
    serveFile:
      folder === undefined
        ? undefined
        : markHandled(import('./static-files.js').then(({ fileServer }) => fileServer(folder))),
    compress: options.compress
      ? markHandled(import('./compress.js').then(({ compress }) => compress))
      : undefined,
  };
}
