/** Finds the file that a path names. @remix-run/response answers with it, ranges and conditions included. */

import { detectMimeType } from '@remix-run/mime';
import { createFileResponse } from '@remix-run/response/file';
import { toHeaders } from '../../../core/call/headers.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import { BYTES_TYPE } from '../../../endpoint/wire-format.js';
import type { Exchange } from '../exchange.types.js';
import type { ServeFile } from '../platform.types.js';
import { splitUrl } from '../request/paths.js';

// A bundle for a runtime without these modules may hold this file, and must not import them.
const { createReadStream, promises: fs } = process.getBuiltinModule('node:fs');
const { isAbsolute, join, relative, sep } = process.getBuiltinModule('node:path');
const { Readable } = process.getBuiltinModule('node:stream');

type FileLike = Parameters<typeof createFileResponse>[0];

/** A dotfile or `..`, a separator, or on Windows a drive or a hidden stream of a file. */
const ILLEGAL_NAME = /^$|^\.|[/\\:\0]/;
const ABSENT = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP'];

/** The names that lead to a file, or undefined if a path must not be served. */
function namesIn(path: string): string[] | undefined {
  try {
    const [first, ...names] = path.replace(/\/$/, '/index.html').split('/').map(decodeURIComponent);
    return first !== '' || names.some((name) => ILLEGAL_NAME.test(name)) ? undefined : names;
  } catch {
    return undefined; // not UTF-8
  }
}

/** The real path and what is there, unless a link leads out of the folder or to a dotfile. */
async function find(
  folder: string,
  names: readonly string[],
): Promise<{ path: string; stats: import('node:fs').Stats } | undefined> {
  try {
    // The folder may itself be a link, which a deployment moves.
    const root = await fs.realpath(folder);
    const path = await fs.realpath(join(root, ...names));
    const inside = relative(root, path);
    if (isAbsolute(inside) || inside.split(sep).some((name) => name[0] === '.')) return undefined;
    return { path, stats: await fs.stat(path) };
  } catch (error) {
    if (ABSENT.includes(String(propertyOf(error, 'code')))) return undefined;
    throw error;
  }
}

/** A `File` that is opened only if its bytes are asked for. */
function lazyFile(path: string, name: string, size: number, lastModified: number): FileLike {
  const slice = (start = 0, end = size): Pick<FileLike, 'stream'> => ({
    stream: () =>
      end > start
        ? (Readable.toWeb(createReadStream(path, { start, end: end - 1 })) as ReadableStream)
        : ReadableStream.from([]),
  });
  const { stream } = slice();
  const arrayBuffer = (): Promise<ArrayBuffer> => new Response(stream()).arrayBuffer();
  const type = detectMimeType(name) ?? BYTES_TYPE;
  return { name, type, size, lastModified, slice, stream, arrayBuffer };
}

function requestOf({ method, headers: given }: Exchange): Request {
  const headers = new Headers([...toHeaders(given)]);
  // Several ranges get the whole file, as RFC 9110 allows.
  if (headers.get('range')?.includes(',')) headers.delete('range');
  return new Request('http://localhost', { method, headers });
}

/** The links in a folder's index page are relative to a path that ends in a slash. */
function redirectToFolder({ url }: Exchange, name: string): Response {
  const [, query] = splitUrl(url);
  const location = `./${encodeURIComponent(name)}/${query && `?${query}`}`;
  return new Response(null, { status: 307, headers: { location } });
}

export function fileServer(folder: string): ServeFile {
  return async (exchange, path) => {
    const names = namesIn(path);
    const name = names?.at(-1);
    const found = names && (await find(folder, names));
    if (!found || !name) return undefined;
    const { stats } = found;
    if (stats.isDirectory() && (await find(folder, [...names, 'index.html']))?.stats.isFile())
      return redirectToFolder(exchange, name);
    if (!stats.isFile()) return undefined;
    const file = lazyFile(found.path, name, stats.size, stats.mtimeMs);
    return createFileResponse(file, requestOf(exchange), {
      acceptRanges: true,
      cacheControl: 'no-cache', // or a browser would guess how long the file stays fresh
      etag: 'strong', // only a strong one can resume a download
      digest: async () => `${stats.size}-${stats.mtimeMs}`,
    });
  };
}
