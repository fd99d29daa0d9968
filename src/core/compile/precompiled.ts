/** The module that `mcbain compile` writes. A validator is keyed by the fingerprint of its source. */

export { fingerprint } from '../specs/fingerprint.js';

export const VALIDATORS_VERSION = 1;

/** The default export of that module. */
export interface Validators {
  readonly version: number;
  readonly factories: Readonly<Record<string, (refs: never, explain: never) => unknown>>;
}
