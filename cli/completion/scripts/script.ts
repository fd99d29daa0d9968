import { BadRequest } from '../../../src/core/errors/errors.js';
import { SHELLS } from '../../terminal/shells.js';
import { bashScript } from './bash.js';
import { fishScript } from './fish.js';
import { type Grammar, tablesOf } from './grammar.js';
import { tcshScript } from './tcsh.js';
import { zshScript } from './zsh.js';

const WRITERS = { bash: bashScript, zsh: zshScript, fish: fishScript };

/**
 * Generates a shell's completion script. The name is restricted to safe characters, to prevent
 * shell injection.
 */
export async function scriptFor(
  wanted: string | undefined,
  name: string,
  grammar: () => Grammar | Promise<Grammar>,
): Promise<string> {
  const shell = SHELLS.find((known) => known === wanted);
  if (!shell) throw new BadRequest(`Name a shell after completion: ${SHELLS.join(', ')}.`);
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u.test(name))
    throw new BadRequest(
      `A shell cannot complete a program named ${name}. Give runCli a plain name.`,
    );
  if (shell === 'tcsh') return tcshScript(name, await grammar());
  const id = `_mcbain_${name.replace(/[^A-Za-z\d]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}`)}`;
  const header = `${shell === 'zsh' ? `#compdef ${name}\n` : ''}# Written by \`${name} completion ${shell}\`. Write it anew when ${name} changes.\n`;
  return header + WRITERS[shell](name, id, tablesOf(await grammar()));
}
