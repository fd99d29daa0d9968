import { offeredNames, withOnly } from '../endpoint/offer.js';
import type { Manifest } from '../manifest/manifest.types.js';

/** An API as a remote caller knows it: without its internal methods, and what only they use. */
export const withoutInternal = (api: Manifest): Manifest => withOnly(api, offeredNames(api, {}));
