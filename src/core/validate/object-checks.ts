/** Validates some parameters together, by the object schema that declared them, with its own checks. */
import { type Dataset, mapDataset } from '../specs/node.js';
import { isObject } from '../values/type-guards.js';
import type { Validator } from './validator.js';

export interface ObjectCheck {
  /** Whether a parameter is the object's own. A loose object also has those that nothing declares. */
  readonly covers: (name: string) => boolean;
  readonly validate: Validator;
}

function withObjectCheck(validate: Validator, { covers, validate: check }: ObjectCheck): Validator {
  return (input) =>
    mapDataset(validate(input), (dataset): Dataset => {
      const { value } = dataset;
      if (!isObject(value) || !isObject(input) || Array.isArray(input)) return dataset;
      const entries = Object.entries(value);
      const own = Object.fromEntries(entries.filter(([name]) => covers(name)));
      return mapDataset(check(own), (checked): Dataset => {
        const others = Object.fromEntries(entries.filter(([name]) => !covers(name)));
        const merged = { ...others, ...(isObject(checked.value) && checked.value) };
        const issues = [...(checked.issues ?? []), ...(dataset.issues ?? [])];
        return issues.length > 0 ? { value: merged, issues } : { value: merged, typed: true };
      });
    });
}

/** `validate` must pass the parameters of each object check on as they were given. */
export function withObjectChecks(validate: Validator, checks: readonly ObjectCheck[]): Validator {
  return checks.reduce(withObjectCheck, validate);
}
