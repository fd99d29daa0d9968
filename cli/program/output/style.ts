import type { Format } from '../../../src/core/declare/formats.js';

/** How the user wants a result shown. */
export interface Style {
  readonly format: Format;
  /** JSON and YAML leave out the envelope. */
  readonly naked: boolean;
  readonly via?: 'pager' | 'viewer' | undefined;
}
