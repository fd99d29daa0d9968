/** Opens the file that a user named for a `File`, `Blob` or `Uint8Array` parameter. */
import { BYTES_TYPE } from '../../../src/endpoint/wire-format.js';

const { openAsBlob, promises } = process.getBuiltinModule('node:fs');
const { basename, extname } = process.getBuiltinModule('node:path');

/** A smaller file is read at once. That also suits those in /proc, which claim to be empty. */
const LAZY_BYTES = 2 ** 20;

/** The media type (MIME type) of a file, by its extension. */
async function mediaTypeOf(path: string): Promise<string> {
  return (await import('mime')).default.getType(extname(path)) ?? BYTES_TYPE;
}

/** A large file stays on disk. `readAll` is for any other, and for a pipe. `-` is standard input. */
export async function openFile(
  path: string,
  readAll: () => Promise<Uint8Array<ArrayBuffer>>,
): Promise<File> {
  if (path === '-') return new File([await readAll()], 'stdin', { type: BYTES_TYPE });
  const stats = await promises.stat(path);
  if (stats.isDirectory()) throw new Error('it is a folder, not a file');
  await promises.access(path, promises.constants.R_OK); // `openAsBlob` gives no reason
  const content =
    stats.isFile() && stats.size > LAZY_BYTES ? await openAsBlob(path) : await readAll();
  return new File([content], basename(path), {
    type: await mediaTypeOf(path),
    lastModified: Math.floor(stats.mtimeMs),
  });
}
