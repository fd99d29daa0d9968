import { propertyOf } from '../core/values/type-guards.js';

export type Exports = Readonly<Record<string, unknown>>;

/** The values that an export may be. CommonJS, compiled from ESM or not, nests it under `default`. */
export function exportCandidates(exports: Exports, name: string): unknown[] {
  const inner = exports?.default;
  return name === 'default'
    ? [exports, inner, propertyOf(inner, name)]
    : [exports?.[name], propertyOf(inner, name)];
}
