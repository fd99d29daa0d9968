/** Turns the chosen theme into functions that colour text. */
import { Chalk, type ChalkInstance } from 'chalk';
import { printable } from '../../src/text/printable.js';
import { type Io, write } from './io.js';
import {
  DEFAULT_STYLES,
  parseTheme,
  type Styles,
  stylesOf,
  themeProblem,
  wordsOf,
} from './theme.js';
import type { Paint, Palette, ThemeRole } from './theme.types.js';

const warned = new WeakSet<Io>();

/** The user's choice wins over the program's. A mistake in it is not worth failing a command for. */
async function chosenTheme(io: Io): Promise<string | Styles | undefined> {
  const text = io.env.MCBAIN_THEME?.trim();
  if (!text) return io.theme;
  const theme = parseTheme(text);
  const problem = themeProblem(theme);
  if (!problem) return theme;
  if (!warned.has(io))
    await write(io.stderr, printable(`warn: MCBAIN_THEME: ${problem}\n`)).catch(() => {});
  warned.add(io);
  return io.theme;
}

export async function loadPalette(io: Io): Promise<Palette> {
  const theme = await chosenTheme(io);
  const styles = stylesOf(theme);
  // The level matters only to a hex colour.
  const chalk = new Chalk({ level: /^(truecolor|24bit)$/.test(io.env.COLORTERM ?? '') ? 3 : 2 });
  const paint = (role: ThemeRole): Paint => {
    const style = styles[role] ?? DEFAULT_STYLES[role];
    if (typeof style === 'function') return style;
    return wordsOf(style).reduce<ChalkInstance>(
      (chain, word) => (word.startsWith('#') ? chain.hex(word) : Reflect.get(chain, word)),
      chalk,
    );
  };
  return {
    heading: paint('heading'),
    name: paint('name'),
    label: paint('label'),
    error: paint('error'),
    ...(theme !== 'plain' && { strong: chalk.bold, emphasis: chalk.italic }),
    isChosen: theme !== undefined,
  };
}
