/** Validates parameters against several signatures. The first that matches wins. */

import { addIssue, type Dataset, mapDataset, type NodeIssue } from '../specs/node.js';
import type { UnknownParams } from '../specs/to-node.js';
import { MAX_ISSUES } from '../values/limits.js';
import { isObject } from '../values/type-guards.js';
import { ruleOfIssue } from './rule-names.js';
import type { Validator } from './validator.js';

/** Some parameters, and a validator that ignores all others. */
export interface Part {
  readonly names: readonly string[];
  readonly validate: Validator;
}

export interface Signature extends Part {
  /** The values that tell the callback which signature matched. */
  readonly set: Readonly<Record<string, unknown>>;
}

const asObject = (value: unknown): object => (isObject(value) ? value : {});

/**
 * Ranks failed signatures, so that the closest one's issues are reported. A missing parameter, or
 * one of another signature, weighs more than a bad value.
 */
function mismatchScore(issues: readonly NodeIssue[]): number {
  const worstByParam = new Map<unknown, number>();
  for (const issue of issues) {
    const isTop = issue.path?.length === 1;
    const isMisplaced = isTop && ['required', 'unknown'].includes(ruleOfIssue(issue));
    const weight = isMisplaced ? 4 : isTop && issue.kind === 'schema' ? 2 : 1;
    const param = issue.path?.[0]?.key;
    worstByParam.set(param, Math.max(worstByParam.get(param) ?? 0, weight));
  }
  return [...worstByParam.values()].reduce((sum, weight) => sum + weight, 0);
}

export function signatureValidator(
  common: Part,
  signatures: readonly Signature[],
  unknown: UnknownParams,
): Validator {
  const setNames = new Set(signatures.flatMap(({ set }) => Object.keys(set)));
  const declared = new Set([common, ...signatures].flatMap(({ names }) => names));

  /** Rejects, drops or keeps the keys that are neither common nor this signature's. */
  function withOtherKeys(input: object, { names }: Signature, dataset: Dataset): Dataset {
    for (const [key, value] of Object.entries(input)) {
      if ((dataset.issues?.length ?? 0) > MAX_ISSUES) break;
      if (common.names.includes(key) || names.includes(key)) continue;
      // Another signature's parameter that is written out as undefined is simply not given.
      if (declared.has(key) && value === undefined) continue;
      if (setNames.has(key) || declared.has(key) || unknown === 'reject') {
        const type = setNames.has(key) ? 'forbidden' : 'unknown';
        addIssue(dataset, { kind: 'schema', type, input: key, path: [{ key }] });
      } else if (unknown === 'keep' && key !== '__proto__' && isObject(dataset.value)) {
        // Assigning `__proto__` would allow prototype pollution.
        dataset.value[key] = value;
      }
    }
    return dataset;
  }

  function firstMatchingSignature(input: object, index: number, closest?: Dataset): Dataset {
    const signature = signatures[index];
    if (!signature) return closest as Dataset; // there is at least one signature
    return mapDataset(signature.validate(input), (own) => {
      const fit = withOtherKeys(input, signature, own);
      if (!fit.issues) return { value: { ...asObject(fit.value), ...signature.set } };
      const isCloser =
        !closest?.issues || mismatchScore(fit.issues) < mismatchScore(closest.issues);
      return firstMatchingSignature(input, index + 1, isCloser ? fit : closest);
    });
  }

  return (input) =>
    mapDataset(common.validate(input), (shared) => {
      if (shared.issues?.some((issue) => !issue.path)) return shared; // not a hash at all
      return mapDataset(firstMatchingSignature(input as object, 0), (own) => {
        const issues = [...(shared.issues ?? []), ...(own.issues ?? [])];
        const value = { ...asObject(shared.value), ...asObject(own.value) };
        return issues.length > 0 ? { value, issues } : { value, typed: true };
      });
    });
}
