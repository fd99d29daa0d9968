/** The checks that span several parameters. */
import * as v from 'valibot';
import { addIssue, asNode, mapDataset } from '../specs/node.js';
import type { Spec } from '../specs/spec.types.js';
import { isStandard } from '../specs/standard-schema.js';
import { warnOfTextVerdict } from '../specs/text-verdict.js';
import { isObject } from '../values/type-guards.js';
import { guard } from './guard.js';
import { isInheritedByAll } from './guard-object.js';
import { RUN_CONFIG } from './run-config.js';
import type { Validator } from './validator.js';

/** A rule about which parameters may be given together. */
export interface Relation {
  readonly rule: 'exclusive' | 'together' | 'at_least_one';
  readonly names: readonly string[];
}

/** A `.check()`: cross-field validation, given all the validated parameters. */
export interface CrossCheck {
  readonly check: (params: unknown) => boolean;
  readonly message: string;
}

type Params = readonly { readonly name: string; readonly spec: Spec }[];

/** The part of a method's declaration that these checks read. */
interface Declaration {
  readonly params: Params;
  readonly signatures: readonly { readonly params: Params }[];
  readonly relations: readonly Relation[];
  readonly checks: readonly CrossCheck[];
}

const HOLDS: Record<Relation['rule'], (given: number, all: number) => boolean> = {
  exclusive: (given) => given <= 1,
  together: (given, all) => given === 0 || given === all,
  at_least_one: (given) => given >= 1,
};

export function withRelations(
  validate: Validator,
  { params, signatures, relations, checks }: Declaration,
  method: string,
): Validator {
  if (relations.length + checks.length === 0) return validate;
  const subject = `A check of method ${method}`;
  const checkNodes = checks.map(({ check, message }) =>
    guard(asNode(v.check((given) => warnOfTextVerdict(check(given), subject), message))),
  );
  // Rules treat null as missing, whereas a schema treats it as a value.
  const takesNull = new Set(
    [params, ...signatures.map((signature) => signature.params)]
      .flat()
      .flatMap(({ name, spec }) => (isStandard(spec) ? name : [])),
  );

  function isGiven(input: Record<string, unknown>, name: string): boolean {
    const value = isInheritedByAll(name) && !Object.hasOwn(input, name) ? undefined : input[name];
    return value !== undefined && (value !== null || takesNull.has(name));
  }

  return (input) =>
    mapDataset(validate(input), (dataset) => {
      if (dataset.issues?.some((issue) => !issue.path)) return dataset; // not a hash at all
      for (const { rule, names } of relations) {
        const given = names.filter((name) => isObject(input) && isGiven(input, name)).length;
        if (!HOLDS[rule](given, names.length)) {
          addIssue(dataset, { kind: 'validation', type: rule, requirement: names });
        }
      }
      if (dataset.issues) return dataset;
      return checkNodes.reduce((checked, node) => node['~run'](checked, RUN_CONFIG), dataset);
    });
}
