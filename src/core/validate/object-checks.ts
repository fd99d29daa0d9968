/** Validates some parameters together, by the object schema that declared them, with its own checks. */
import { type Dataset, mapDataset } from '../specs/node.js';
import { isObject } from '../values/type-guards.js';
import type { Part } from './signatures.js';
import type { Validator } from './validator.js';

function withObjectCheck(validate: Validator, { names, validate: check }: Part): Validator {
  return (input) =>
    mapDataset(validate(input), (dataset): Dataset => {
      const { value } = dataset;
      if (!isObject(value) || !isObject(input) || Array.isArray(input)) return dataset;
      const entries = Object.entries(value);
      const own = Object.fromEntries(entries.filter(([name]) => names.includes(name)));
      return mapDataset(check(own), (checked): Dataset => {
        const others = Object.fromEntries(entries.filter(([name]) => !names.includes(name)));
        const merged = { ...others, ...(isObject(checked.value) && checked.value) };
        const issues = [...(checked.issues ?? []), ...(dataset.issues ?? [])];
        return issues.length > 0 ? { value: merged, issues } : { value: merged, typed: true };
      });
    });
}

/** `validate` must pass the parameters of each object check on as they were given. */
export function withObjectChecks(validate: Validator, checks: readonly Part[]): Validator {
  return checks.reduce(withObjectCheck, validate);
}
