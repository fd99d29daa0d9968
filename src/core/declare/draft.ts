import type { Draft } from './method.types.js';

export const BLANK: Draft = {
  name: '',
  description: undefined,
  params: [],
  objectChecks: [],
  signatures: [],
  relations: [],
  checks: [],
  returns: undefined,
  resultDescription: undefined,
  errors: [],
  use: [],
  guards: undefined,
  timeout: undefined,
  internal: false,
  routes: [],
  readonly: false,
  dryRun: false,
  undoable: false,
  deprecated: undefined,
  deprecationDates: undefined,
  format: undefined,
  examples: [],
  tags: [],
  meta: Object.freeze({}),
};

/** A copy with some changes. Spreading a draft takes V8 several times as long, at every step of every method. */
export function revised<TChange extends object>(draft: Draft, change: TChange): Draft & TChange {
  const copy: Draft = {
    name: draft.name,
    description: draft.description,
    params: draft.params,
    objectChecks: draft.objectChecks,
    signatures: draft.signatures,
    relations: draft.relations,
    checks: draft.checks,
    returns: draft.returns,
    resultDescription: draft.resultDescription,
    errors: draft.errors,
    use: draft.use,
    guards: draft.guards,
    timeout: draft.timeout,
    internal: draft.internal,
    routes: draft.routes,
    readonly: draft.readonly,
    dryRun: draft.dryRun,
    undoable: draft.undoable,
    deprecated: draft.deprecated,
    deprecationDates: draft.deprecationDates,
    format: draft.format,
    examples: draft.examples,
    tags: draft.tags,
    meta: draft.meta,
  };
  return Object.assign(copy, change);
}
