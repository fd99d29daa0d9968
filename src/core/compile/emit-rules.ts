/** The nodes that rules are made of. */
import type { Node } from '../specs/node.js';
import { constraintRule, presenceRule, typeRule } from '../specs/rule-nodes.js';
import { CONSTRAINTS, TYPE_TESTS, type ValueType } from '../specs/rule-table.js';
import { type Condition, conditionEmitter, isMatch, isOneOf } from './conditions.js';
import { defaultOf, emitUnless } from './emit-wrappers.js';
import type { Emitters, Program } from './program.js';

const hasType: Condition = (value, { type }, program) => {
  if (type === 'string' || type === 'boolean') return `typeof ${value} === "${type}"`;
  if (type === 'integer') return `Number.isSafeInteger(${value})`;
  if (type === 'number') return `Number.isFinite(${value})`;
  return `${program.data(TYPE_TESTS[type as ValueType])}(${value})`;
};

const passesOwnTest: Condition = (value, { type, requirement }, program) =>
  `${program.data(CONSTRAINTS.get(type)?.test)}(${value}, ${program.data(requirement)})`;

/** The lower and upper bound of a rule named `min_…`, `max_…` or `…_between`. */
function boundsOf({ type, requirement }: Node): readonly unknown[] {
  if (Array.isArray(requirement)) return requirement;
  return type.startsWith('min') ? [requirement, undefined] : [undefined, requirement];
}

function boundsCondition(
  measure: string,
  [min, max]: readonly unknown[],
  program: Program,
): string {
  const above = min === undefined ? [] : [`${measure} >= ${program.data(min)}`];
  const below = max === undefined ? [] : [`${measure} <= ${program.data(max)}`];
  return [...above, ...below].join(' && ');
}

const isInRange: Condition = (value, node, program) =>
  boundsCondition(value, boundsOf(node), program);

/** A code point is one or two UTF-16 units, so `length` decides most strings without counting. */
const hasSize: Condition = (value, node, program) => {
  const [min, max] = boundsOf(node);
  const surely = boundsCondition(`${value}.length`, [min && 2 * Number(min) - 1, max], program);
  return `(typeof ${value} === "string" && ${surely}) || ${passesOwnTest(value, node, program)}`;
};

const SHORTCUTS: Readonly<Record<string, Condition>> = {
  min_value: isInRange,
  max_value: isInRange,
  value_between: isInRange,
  min_length: hasSize,
  max_length: hasSize,
  length_between: hasSize,
  matches: isMatch,
  one_of: (value, { requirement }, program) => isOneOf(value, requirement as unknown[], program),
};

function emitPresence(node: Node, input: string, program: Program): string {
  const value = node.default === undefined ? input : program.variable(input);
  if (node.default !== undefined) {
    program.block(`if (${value} == null)`, () => {
      program.line(`${value} = ${defaultOf(node, program)};`);
    });
  }
  if (node.type !== 'required') {
    return emitUnless(`${value} == null`, 'undefined', node, value, program);
  }
  program.require(`${value} != null`);
  return program.emit(node.wrapped as Node, value);
}

export const RULES: Emitters = [
  [typeRule, conditionEmitter(hasType)],
  [presenceRule, { emit: emitPresence }],
  [
    constraintRule,
    {
      ...conditionEmitter((value, node, program) =>
        (SHORTCUTS[node.type] ?? passesOwnTest)(value, node, program),
      ),
      covers: ({ type }) => type !== 'validate',
    },
  ],
];
