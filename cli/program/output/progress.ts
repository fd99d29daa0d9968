import type { Progress } from '../../../src/core/declare/call.types.js';
import { widthOf } from '../../../src/text/width.js';

const BAR_WIDTH = 20;

export function progressText({ done, total, message = '' }: Progress): string {
  return `${done}${total === undefined ? '' : `/${total}`} ${message}`.trimEnd();
}

/** One line that is narrower than the terminal, since a wrapped one could not be erased. */
export function progressBar(progress: Progress, columns: number): string {
  const share = Math.min(Math.max(progress.done / (progress.total ?? Number.NaN), 0), 1);
  const bar = Number.isNaN(share)
    ? ''
    : `[${'#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-')}] `;
  const characters = [...(bar + progressText(progress)).slice(0, 2 * columns)];
  while (characters.length > 0 && widthOf(characters.join('')) >= columns) characters.pop();
  return characters.join('');
}
