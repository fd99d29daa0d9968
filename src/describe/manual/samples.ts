import { printableLine } from '../../text/printable.js';
import { wrapCode } from '../../text/wrap-code.js';
import { wrapCommand } from '../../text/wrap-command.js';
import type { Section } from './sections.js';

/** In fewer columns than this, code is harder to read wrapped than whole. */
const MIN_WIDTH = 30;

/** The samples of a section as lines of about `width` columns, with a prompt before each command. */
export function sampleLines({ samples = [] }: Section, width: number): string[] {
  const room = width < MIN_WIDTH ? Number.POSITIVE_INFINITY : width;
  return samples.flatMap(({ language, code, jsonOptions, isTemplate }) =>
    language === 'sh'
      ? wrapCommand(`${isTemplate ? '' : '$ '}${printableLine(code)}`, room, jsonOptions)
      : wrapCode(printableLine(code), room),
  );
}
