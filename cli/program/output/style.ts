import type { Format } from '../../../src/core/declare/formats.js';
import type { CliFormat } from '../options.types.js';

export interface OwnFormat {
  readonly name: string;
  readonly format: CliFormat;
}

/** How the user wants a result shown. */
export interface Style {
  readonly format: Format;
  /** One of the program's `formats`. It prints the result, and `format` any error. */
  readonly own?: OwnFormat | undefined;
  /** JSON and YAML leave out the envelope. */
  readonly naked: boolean;
  readonly via?: 'pager' | 'viewer' | undefined;
}
