/** Conditions that both valibot's nodes and rules need. */
import { matches } from '../specs/measures.js';
import type { Node } from '../specs/node.js';
import type { Emitter, Program } from './program.js';

export type Condition = (value: string, node: Node, program: Program) => string;

/** The emitter of a node that passes its value on unchanged if a condition holds. */
export function conditionEmitter(condition: Condition): Emitter {
  return {
    emit(node: Node, value: string, program: Program): string {
      program.require(condition(value, node, program));
      return value;
    },
  };
}

/** The emitter of a node that accepts any value, and passes it on unchanged. */
export const UNCHECKED: Emitter = { emit: (_, value) => value };

/** Beyond this many choices, a set is faster than comparing with each. */
const MAX_INLINE_CHOICES = 8;

export function isOneOf(value: string, choices: readonly unknown[], program: Program): string {
  if (choices.length > MAX_INLINE_CHOICES || choices.includes(Number.NaN)) {
    return `${program.data(new Set(choices))}.has(${value})`;
  }
  return choices.map((choice) => `${value} === ${program.data(choice)}`).join(' || ') || 'false';
}

export const isMatch: Condition = (value, { requirement }, program) => {
  const { global, sticky } = requirement as RegExp; // only nodes with a pattern get here
  return global || sticky
    ? `${program.data(matches)}(${value}, ${program.data(requirement)})`
    : `${program.data(requirement)}.test(${value})`;
};

export function hashCondition(value: string): string {
  return `typeof ${value} === "object" && ${value} !== null && !Array.isArray(${value})`;
}
