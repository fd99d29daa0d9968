import { scriptFor } from '../completion/scripts/script.js';
import type { Invocation } from '../mcbain/commands.js';
import { mcbainGrammar } from '../mcbain/grammar.js';
import { type Io, write } from '../terminal/io.js';

export async function run({ words }: Invocation, io: Io): Promise<number> {
  await write(io.stdout, await scriptFor(words[0], 'mcbain', mcbainGrammar));
  return 0;
}
