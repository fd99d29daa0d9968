import { scriptFor } from '../../completion/scripts/script.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { mcbainGrammar } from '../grammar.js';

export async function run({ words }: Invocation, io: Io): Promise<number> {
  await write(io.stdout, await scriptFor(words[0], 'mcbain', mcbainGrammar));
  return 0;
}
