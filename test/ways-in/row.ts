import type { Cell } from './cell.js';
import type { Need } from './gaps.js';

export interface Row {
  readonly title: string;
  readonly needs: readonly Need[];
  run(cell: Cell): Promise<void>;
}

/** A behaviour that holds on every way in, apart from those that lack one of its `needs`. */
export const row = (title: string, needs: Row['needs'], run: Row['run']): Row => ({
  title,
  needs,
  run,
});
