/** Merges the sources of a call's parameters. */

import { type Field, takesFiles } from '../../../src/argv/fields.js';
import { variableOf } from '../../../src/argv/layout.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { isObject } from '../../../src/core/values/type-guards.js';
import type { Input } from '../../../src/endpoint/endpoint.types.js';
import { DIGITS, readNumber } from '../../../src/manifest/values/scalars.js';
import type { Path } from '../../../src/manifest/values/walk.js';
import { splitWords } from '../../../src/text/shell-words.js';
import type { Io } from '../../terminal/io.js';
import type { Program } from '../program.js';
import { CommandLine } from './command-line.js';
import { expandHome } from './home.js';
import { type Layer, mergeAll } from './layer.js';
import { withPrompted } from './secrets.js';
import { readSources } from './sources.js';
import { parseJsonOrYaml } from './structured.js';

export interface Gathered {
  readonly input: Input;
  /** What the user called each field. */
  readonly labels: ReadonlyMap<Field, string>;
  /** By path, what to say of text that could not be read, in place of the bare type. Decoding fills it in. */
  readonly advice: ReadonlyMap<string, string>;
}

const ADVICE: Readonly<Record<string, string>> = {
  date: 'must be a date, in ISO 8601 (2024-03-14, 2024-03-14T09:30Z) or epoch seconds',
  boolean: 'must be true or false',
  hash: 'must be a hash, as key=value, JSON or YAML',
  array: 'must be an array, in JSON or YAML',
};

/** Text that cannot be read reaches validation as a string, so its own message would be about a string. */
function adviceFor(type: string, text: string): string | undefined {
  if (['integer', 'number'].includes(type) && DIGITS.test(text))
    return `must be within ±${Number.MAX_SAFE_INTEGER} to be exact`;
  const isNumeric = ['integer', 'bigint'].includes(type) && readNumber(text) !== undefined;
  return isNumeric ? 'must be an integer' : ADVICE[type];
}

/** The options in `PROG_OPT`. Its common ones take effect at once. */
export function readEnvironment(program: Program, line: CommandLine, { env }: Io): Layer {
  const variable = variableOf(program, 'OPT') ?? '';
  const { words, quote } = splitWords(env[variable] ?? '');
  if (quote) throw new BadRequest(`${variable} has a ${quote} that is never closed.`);
  const own = new CommandLine(program, words, { line, label: `${variable}: ` });
  line.settings.fallBackOn(own.settings);
  if (own.problem) throw own.problem;
  if (own.positionals.length > 0) throw new BadRequest(`${variable} can hold only options.`);
  return own.layer;
}

/** Resolves to undefined if the user cancels a prompt. `lower` goes from the lowest precedence up. */
export async function gatherParams(
  { endpoint }: Program,
  line: CommandLine,
  lower: readonly Layer[],
  io: Io,
): Promise<Gathered | undefined> {
  const { fields } = line.table;
  const sources = [
    ...lower.map(({ params }) => params),
    line.command.params ?? {},
    line.layer.params,
  ];
  const all = mergeAll([{}, ...sources]);
  // A path for a server is not under this user's home.
  const expanded = endpoint.isRemote ? all : expandHome(all, fields, io.env);
  const given = isObject(expanded) ? expanded : {};
  await readSources(given, fields, io);
  const whole = await withPrompted(given, fields, io);
  if (whole === undefined) return undefined;

  const advice = new Map<string, string>();
  const onUnreadable = (path: Path, types: string[], text: string): void => {
    const [type = '', other] = types.filter((one) => one !== 'null');
    const said = adviceFor(type, text);
    if (typeof said === 'string' && !other) advice.set(path.join('.'), said);
  };
  // A server reads each upload as the class that it declares.
  const hasFiles = !endpoint.isRemote && fields.some(takesFiles);
  return {
    input: { format: 'text', params: whole, parse: parseJsonOrYaml, onUnreadable, hasFiles },
    labels: new Map([...lower, line.layer].flatMap(({ labels }) => [...labels])),
    advice,
  };
}
