import { widthOf } from './width.js';

/** Even on a narrow terminal, deeply indented text keeps this many columns. */
const MIN_ROOM = 20;

/** An option with its placeholder, a word, or one character of a script that breaks lines without spaces. */
const PIECE =
  / *(?:--[\w-]+ <[^ ]+|[\u3040-\u30ff\u3400-\u9fff][\u3001\u3002]?|[^ \u3040-\u30ff\u3400-\u9fff]+)/g;

/**
 * Breaks one line at spaces. The first line starts at column `start` and the others at `indent`;
 * the lines come back without either margin. A word is never split, so a URL stays whole.
 */
export function wrapLine(
  text: string,
  width: number,
  start: number,
  indent: number,
  minRoom = MIN_ROOM,
): string[] {
  if (start + widthOf(text) <= width) return [text];
  const lines: string[] = [];
  let line = '';
  let room = width - start;
  for (const piece of text.match(PIECE) ?? []) {
    if (line !== '' && widthOf(piece) > room) {
      lines.push(line);
      line = piece.trimStart();
      room = Math.max(width - indent, minRoom) - widthOf(line);
    } else {
      line += piece;
      room -= widthOf(piece);
    }
  }
  return [...lines, line];
}
