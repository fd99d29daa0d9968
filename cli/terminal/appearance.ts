import type { PageOptions, Theme } from '../../src/text/page.js';
import type { Environment, Output } from './io.js';

/** FORCE_COLOR wins over NO_COLOR, as in Node itself. */
function wantsColour(stream: Output, { FORCE_COLOR, NO_COLOR, TERM }: Environment): boolean {
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && stream.isTTY === true;
}

async function loadTheme(): Promise<Theme> {
  const { Chalk } = await import('chalk');
  const { bold, cyan, yellow } = new Chalk({ level: 1 });
  return { heading: bold, name: cyan, label: yellow };
}

/** The width and the colours that suit a stream. In a pipe, only COLUMNS makes lines wrap. */
export async function appearanceOf(stream: Output, env: Environment): Promise<PageOptions> {
  const width = (stream.isTTY && stream.columns) || Number(env.COLUMNS) || undefined;
  return { width, theme: wantsColour(stream, env) ? await loadTheme() : undefined };
}
