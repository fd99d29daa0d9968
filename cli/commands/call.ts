import { localEndpoint } from '../../src/endpoint/local.js';
import { BadRequest } from '../../src/errors/errors.js';
import { findApi } from '../locate/find-api.js';
import { parseTarget } from '../locate/target.js';
import type { Invocation } from '../mcbain/commands.js';
import { createProgram, type Program } from '../program/program.js';
import { runProgram } from '../program/run.js';
import type { Io } from '../terminal/io.js';

/** Takes `--api <module>` from the front of some words. Further on, it would be a method's option. */
function takeModule(words: string[]): string | undefined {
  if (words[0]?.startsWith('--api=')) return words.shift()?.slice('--api='.length);
  if (words[0] !== '--api') return undefined;
  if (words.length < 2) throw new BadRequest('--api needs a value.');
  return words.splice(0, 2)[1];
}

/** The program that the first words name, and the words that are left for it. */
export async function programIn(given: readonly string[], io: Io): Promise<[Program, string[]]> {
  const words = [...given];
  let module = takeModule(words);
  const name = module === undefined && !words[0]?.startsWith('-') ? words.shift() : undefined;
  module ??= takeModule(words);
  const title = ['mcbain call', ...given.slice(0, given.length - words.length)].join(' ');
  const target = parseTarget(name, module);
  const endpoint = localEndpoint(await findApi(target, io.cwd));
  if (words[0] === endpoint.outline.name && name === undefined) words.shift();
  return [createProgram(endpoint, {}, title), target.part ? [target.part, ...words] : words];
}

export async function run({ words }: Invocation, io: Io): Promise<number> {
  return runProgram(...(await programIn(words, io)), io);
}
