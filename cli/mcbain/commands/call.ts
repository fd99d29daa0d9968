import { BadRequest } from '../../../src/core/errors/errors.js';
import { createProgram, type Program } from '../../program/program.js';
import { shownWord } from '../../program/remote/address.js';
import { headersIn } from '../../program/remote/headers.js';
import { runProgram } from '../../program/run.js';
import type { Io } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { openEndpoint } from '../locate/open.js';
import { parseTarget } from '../locate/target.js';

/** Takes `--api <module>` from the front of some words. Further on, it would be a method's option. */
function takeModule(words: string[]): string | undefined {
  if (words[0]?.startsWith('--api=')) return words.shift()?.slice('--api='.length);
  if (words[0] !== '--api') return undefined;
  if (words.length < 2) throw new BadRequest('--api needs a value.');
  return words.splice(0, 2)[1];
}

function takeHeaders(words: string[]): string[] {
  const count = words[0] === '--header' ? 2 : words[0]?.startsWith('--header=') ? 1 : 0;
  return count === 0 ? [] : [...words.splice(0, count), ...takeHeaders(words)];
}

/** The program that the first words name, and the words that are left for it. */
export async function programIn(given: readonly string[], io: Io): Promise<[Program, string[]]> {
  const words = [...given];
  const leading = takeHeaders(words);
  let module = takeModule(words);
  const name = module === undefined && !words[0]?.startsWith('-') ? words.shift() : undefined;
  module ??= takeModule(words);
  const title = [
    'mcbain call',
    ...given.slice(leading.length, given.length - words.length).map(shownWord),
  ].join(' ');
  const target = parseTarget(name, module, io.cwd);
  const endpoint = await openEndpoint(
    target,
    io.cwd,
    () => headersIn([...leading, ...words], {}, io),
    { env: io.env },
  );
  if (words[0] === endpoint.outline.name && name === undefined) words.shift();
  return [
    createProgram(endpoint, {}, title),
    [...leading, ...(target.part ? [target.part] : []), ...words],
  ];
}

export async function run({ words }: Invocation, io: Io): Promise<number> {
  return runProgram(...(await programIn(words, io)), io);
}
