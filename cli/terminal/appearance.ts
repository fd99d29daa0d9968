import type { PageOptions } from '../../src/text/page.js';
import type { Environment, Io, Output } from './io.js';
import type { Palette } from './theme.types.js';

/** FORCE_COLOR wins over NO_COLOR, as in Node itself. */
function wantsColour(stream: Output, { FORCE_COLOR, NO_COLOR, TERM }: Environment): boolean {
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && stream.isTTY === true;
}

async function paletteOf(stream: Output, io: Io): Promise<Palette | undefined> {
  return wantsColour(stream, io.env) ? (await import('./palette.js')).loadPalette(io) : undefined;
}

/** The colours of tables and errors, which have some only under a theme that was chosen. */
export async function chosenPalette(stream: Output, io: Io): Promise<Palette | undefined> {
  const palette = io.theme || io.env.MCBAIN_THEME ? await paletteOf(stream, io) : undefined;
  return palette?.isChosen ? palette : undefined;
}

/** The date in SOURCE_DATE_EPOCH, which makes a man page reproducible. */
export function sourceDate({ SOURCE_DATE_EPOCH: epoch = '' }: Environment): Date | undefined {
  return /^\d{1,11}$/.test(epoch) ? new Date(Number(epoch) * 1000) : undefined;
}

/** The width and the colours that suit a stream. In a pipe, only COLUMNS makes lines wrap. */
export async function appearanceOf(stream: Output, io: Io): Promise<PageOptions> {
  const width = (stream.isTTY && stream.columns) || Number(io.env.COLUMNS) || undefined;
  return { width, theme: await paletteOf(stream, io) };
}
