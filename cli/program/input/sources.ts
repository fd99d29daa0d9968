/** Values that come from a file, from standard input, or from a prompt. */
import type { Field } from '../../../src/argv/fields.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { isHash, isObject } from '../../../src/core/specs/type-guards.js';
import { holdsSecret } from '../../../src/manifest/options.js';
import { presentShapes, typeOf } from '../../../src/manifest/schema-reading.js';
import { Line, Text } from '../../../src/manifest/values/text.js';
import { decodeFile } from '../../../src/text/decode-file.js';
import { withHome } from '../../terminal/folders.js';
import type { Io } from '../../terminal/io.js';
import { unreadableFileError } from '../../terminal/unreadable.js';
import { rejectBroken, Source } from './layer.js';
import { parseJsonOrYaml, parseList } from './structured.js';

const { createReadStream } = process.getBuiltinModule('node:fs');
const { resolve } = process.getBuiltinModule('node:path');

const MAX_MEBIBYTES = 256;

const describeSource = (source: string): string => (source === '-' ? 'standard input' : source);

async function readText(name: string, field: Field, io: Io): Promise<string> {
  const shown = describeSource(name);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of name === '-'
      ? io.stdin
      : createReadStream(resolve(io.cwd, withHome(name, io.env)))) {
      chunks.push(Buffer.from(chunk));
      size += chunk.length;
      if (size > MAX_MEBIBYTES * 2 ** 20) throw new Error(`it is over ${MAX_MEBIBYTES} MiB`);
    }
  } catch (cause) {
    // The user may have typed the secret itself in place of the name of its file.
    const mayBeSecret = name !== '-' && (field.secret || holdsSecret(field.schema, field.root));
    const error = unreadableFileError(
      mayBeSecret ? `the file for ${field.keys.join('.')}` : shown,
      cause,
    );
    throw mayBeSecret ? new BadRequest(error.message) : error;
  }
  return decodeFile(Buffer.concat(chunks), shown);
}

function linesOf(text: string): Line[] {
  return text
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '')
    .map((line) => new Line(line));
}

/** A string is the whole text, and a list is JSON or else its lines. */
function parseSourceText(text: string, field: Field, name: string): unknown {
  const { shape, schema, root, secret } = field;
  if (shape === 'hash') return rejectBroken(parseJsonOrYaml(text), field, name);
  if (shape === 'list') return rejectBroken(parseList(text), field, name) ?? linesOf(text);
  const isText = presentShapes(schema, root).every((one) =>
    ['string', 'any'].includes(typeOf(one)),
  );
  if (!isText) return new Text(text.trim());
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
          await readText(value.source, value.field, io),
          value.field,
          describeSource(value.source),
        );
      } else if (isHash(value) || (isObject(value) && Array.isArray(value))) {
        await fill(value);
      }
    }
  }

  if (!fields.some(({ source }) => source)) return;
  await fill(params);
  const field = fields.find(
    ({ source, keys: [name = '', inner] }) =>
      source === 'stdin' && !inner && !Object.hasOwn(params, name),
  );
  if (!field || reader || (io.stdin.isTTY && (!field.required || field.secret))) return;
  const text = await readText('-', field, io);
  if (text !== '' || field.required)
    params[field.keys[0] ?? ''] = parseSourceText(text, field, describeSource('-'));
}
