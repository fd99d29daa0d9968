/** The valibot nodes that rules are made of, where valibot has none with the same meaning. */
import { addIssue, type Dataset, type Node, type RunConfig } from './node.js';
import { type Constraint, TYPE_TESTS, type ValueType } from './rule-table.js';
import { warnOfTextVerdict } from './text-verdict.js';

export function typeRule(type: ValueType): Node {
  return {
    kind: 'schema',
    type,
    reference: typeRule,
    expects: type,
    '~run'(dataset: Dataset): Dataset {
      dataset.typed = true;
      return TYPE_TESTS[type](dataset.value)
        ? dataset
        : addIssue(dataset, { kind: 'schema', type });
    },
  };
}

export function constraintRule(
  type: string,
  { test }: Constraint,
  requirement: unknown,
  method?: string,
): Node {
  return {
    kind: 'validation',
    type,
    reference: constraintRule,
    requirement,
    '~run'(dataset: Dataset): Dataset {
      // An array with bad elements still has a length, but `validate` runs only on a valid type.
      const applies =
        dataset.typed || (type !== 'validate' && dataset.issues?.every((issue) => issue.path));
      if (!applies) return dataset;
      const verdict: unknown = Reflect.apply(test, undefined, [dataset.value, this.requirement]);
      if (type === 'validate')
        warnOfTextVerdict(
          verdict,
          method ? `A validate rule of method ${method}` : 'A validate rule',
        );
      return verdict ? dataset : addIssue(dataset, { kind: 'validation', type, requirement });
    },
  };
}

/** Treats `null` and `undefined` as missing. valibot's objects let a key of type `nullish` be omitted. */
export function presenceRule(wrapped: Node, required: boolean, fallback?: unknown): Node {
  return {
    kind: 'schema',
    type: required ? 'required' : 'nullish',
    reference: presenceRule,
    expects: wrapped.expects ?? null,
    wrapped,
    default: fallback,
    '~run'(dataset: Dataset, config: RunConfig): Dataset {
      dataset.value ??= typeof this.default === 'function' ? this.default() : this.default;
      if (dataset.value != null) return (this.wrapped ?? wrapped)['~run'](dataset, config);
      if (required) return addIssue(dataset, { kind: 'schema', type: 'required' });
      return { typed: true, value: undefined };
    },
  };
}
