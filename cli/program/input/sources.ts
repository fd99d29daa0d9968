/** Values that come from a file, from standard input, or from a prompt. */
import { type Field, takesFiles } from '../../../src/argv/fields.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { isHash, isObject } from '../../../src/core/values/type-guards.js';
import { holdsSecret } from '../../../src/manifest/options.js';
import { presentShapes, typeOf } from '../../../src/manifest/schema-reading.js';
import { Line, Text } from '../../../src/manifest/values/text.js';
import { decodeFile } from '../../../src/text/decode-file.js';
import { withHome } from '../../terminal/folders.js';
import type { Io } from '../../terminal/io.js';
import { unreadableFileError } from '../../terminal/unreadable.js';
import { rejectBroken, Source } from './layer.js';
import { parseAs, parseJsonOrYaml, parseList } from './structured.js';

const { createReadStream } = process.getBuiltinModule('node:fs');
const { resolve } = process.getBuiltinModule('node:path');

const MAX_MEBIBYTES = 256;

const describeSource = (source: string): string => (source === '-' ? 'standard input' : source);

async function readAll(path: string, io: Io): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === '-' ? io.stdin : createReadStream(path)) {
    chunks.push(Buffer.from(chunk));
    size += chunk.length;
    if (size > MAX_MEBIBYTES * 2 ** 20) throw new Error(`it is over ${MAX_MEBIBYTES} MiB`);
  }
  return Buffer.concat(chunks);
}

/** A `File` for a field that takes files, and otherwise the text. */
async function readSource(name: string, field: Field, io: Io): Promise<File | string> {
  if (name === '')
    throw new BadRequest(`The name of the file for ${field.keys.join('.')} is empty.`);
  const shown = describeSource(name);
  const path = name === '-' ? name : resolve(io.cwd, withHome(name, io.env));
  let bytes: Buffer;
  try {
    if (takesFiles(field))
      return await (await import('./files.js')).openFile(path, () => readAll(path, io));
    bytes = await readAll(path, io);
  } catch (cause) {
    // The user may have typed the secret itself in place of the name of its file.
    const mayBeSecret =
      name !== '-' && (field.secret || field.unreadable || holdsSecret(field.schema, field.root));
    const error = unreadableFileError(
      mayBeSecret ? `the file for ${field.keys.join('.')}` : shown,
      cause,
    );
    throw mayBeSecret ? new BadRequest(error.message) : error;
  }
  return decodeFile(bytes, shown);
}

function linesOf(text: string): Line[] {
  return text
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '')
    .map((line) => new Line(line));
}

/** A string is the whole text. Any other value in a `.yaml` file is YAML. Elsewhere a list is JSON or else its lines. */
function parseSourceText(text: File | string, field: Field, name: string): unknown {
  if (typeof text !== 'string') return text;
  const { shape, schema, root, secret } = field;
  const types = presentShapes(schema, root).map(typeOf);
  const isText = (type: string): boolean => type === 'string' || type === 'any';
  if (/\.ya?ml$/i.test(name) && !types.some(isText))
    return rejectBroken(parseAs('yaml', text), field, name) ?? (shape === 'list' ? [] : null);
  if (shape === 'hash') return rejectBroken(parseJsonOrYaml(text), field, name);
  if (shape === 'list') return rejectBroken(parseList(text), field, name) ?? linesOf(text);
  if (!types.every(isText)) return new Text(text.trim());
  return new Line(secret ? text.replace(/\r?\n$/, '') : text);
}

/** Replaces the name of each source with what it holds, and reads standard input where it is implied. */
export async function readSources(
  params: Record<string, unknown>,
  fields: readonly Field[],
  io: Io,
): Promise<void> {
  let reader: Field | undefined;

  async function fill(container: Record<string, unknown>): Promise<void> {
    for (const [key, value] of Object.entries(container)) {
      if (value instanceof Source) {
        if (value.source === '-' && reader)
          throw new BadRequest('Only one parameter can read standard input.');
        if (value.source === '-') reader = value.field;
        container[key] = parseSourceText(
          await readSource(value.source, value.field, io),
          value.field,
          describeSource(value.source),
        );
      } else if (isHash(value) || (isObject(value) && Array.isArray(value))) {
        await fill(value);
      }
    }
  }

  if (!fields.some((field) => field.source || takesFiles(field))) return;
  await fill(params);
  const field = fields.find(
    ({ source, keys: [name = '', inner] }) =>
      source === 'stdin' && !inner && !Object.hasOwn(params, name),
  );
  if (!field || reader || (io.stdin.isTTY && (!field.required || field.secret))) return;
  const content = await readSource('-', field, io);
  const isText = typeof content === 'string';
  if ((isText ? content.length : content.size) === 0 && !field.required) return;
  const value = parseSourceText(content, field, describeSource('-'));
  params[field.keys[0] ?? ''] = !isText && field.shape === 'list' ? [value] : value;
}
