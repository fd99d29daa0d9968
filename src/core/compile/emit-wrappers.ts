/** Schemas that let a value be missing, and may give it a default. */

import type { Node } from '../specs/node.js';
import { guardDefault } from '../validate/guard-verdict.js';
import { RUN_CONFIG } from '../validate/run-config.js';
import { deepCopy, isCopyable } from '../values/deep-copy.js';
import type { Emitter, Emitters, Program } from './program.js';

/** An expression for a node's default. `args` are for a default that is a function. */
export function defaultOf(node: Node, program: Program, args = ''): string {
  const given = program.data(guardDefault(node).default);
  if (typeof node.default === 'function') return program.effect(`${given}(${args})`);
  return isCopyable(node.default) ? `${program.data(deepCopy)}(${given})` : given;
}

/** Gives `instead` where the value is missing, and else the output of the wrapped schema. */
export function emitUnless(
  isMissing: string,
  instead: string,
  { wrapped }: Node,
  value: string,
  program: Program,
): string {
  const output = program.variable(instead);
  program.block(`if (!(${isMissing}))`, () => {
    program.line(`${output} = ${program.emit(wrapped as Node, value)};`);
  });
  return output;
}

const wrapperEmitter = (comparison: string): Emitter => ({
  emit(node: Node, input: string, program: Program): string {
    const value = program.variable(input);
    const isMissing = `${value} ${comparison}`;
    if (node.default !== undefined) {
      const isComputed = typeof node.default === 'function';
      const args = isComputed ? `{ value: ${value} }, ${program.data(RUN_CONFIG)}` : '';
      program.block(`if (${isMissing})`, () => {
        program.line(`${value} = ${defaultOf(node, program, args)};`);
      });
    }
    return emitUnless(isMissing, value, node, value, program);
  },
});

export const WRAPPERS: Emitters = [
  ['optional', wrapperEmitter('=== undefined')],
  ['undefinedable', wrapperEmitter('=== undefined')],
  ['nullable', wrapperEmitter('=== null')],
  ['nullish', wrapperEmitter('== null')],
  ['exact_optional', { emit: (node, value, program) => program.emit(node.wrapped as Node, value) }],
];
