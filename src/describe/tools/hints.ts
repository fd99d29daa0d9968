/** What a tool may promise of its effects. A host may skip a confirmation on a hint, so none is a guess. */
import type { MethodManifest } from '../../manifest/manifest.types.js';

/** A hint that is left out has the protocol's cautious default: destructive, and not idempotent. */
export interface Hints {
  readonly readOnlyHint: boolean;
  readonly destructiveHint?: boolean;
  readonly idempotentHint?: boolean;
}

/** HTTP defines these verbs as idempotent. `idempotent()` does not count, since a model sends no key. */
const isIdempotent = ({ readonly, routes = [] }: MethodManifest): boolean =>
  readonly ??
  (routes.length > 0 && routes.every(({ verb }) => verb === 'PUT' || verb === 'DELETE'));

const deletes = ({ readonly, routes = [] }: MethodManifest): boolean =>
  !readonly && routes.some(({ verb }) => verb === 'DELETE');

/** The hints of a tool that can call any of these methods. */
export function hintsOf(methods: readonly MethodManifest[]): Hints {
  if (methods.every(({ readonly }) => readonly))
    return { readOnlyHint: true, destructiveHint: false, idempotentHint: true };
  return {
    readOnlyHint: false,
    ...(methods.some(deletes) && { destructiveHint: true }),
    ...(methods.every(isIdempotent) && { idempotentHint: true }),
  };
}
