/** Arrays and tuples. */
import type { Node } from '../specs/node.js';
import type { Emitters, Program } from './program.js';

function emitItems({ items = [] }: Node, input: string, program: Program): string {
  program.require(`Array.isArray(${input})`);
  program.copying(input);
  const outputs = items.map((item, index) =>
    program.emit(item, program.variable(`${input}[${index}]`)),
  );
  return program.variable(`[${outputs.join(', ')}]`);
}

function copyFrom(
  start: number,
  element: Node | undefined,
  input: string,
  output: string,
  program: Program,
): string {
  const index = program.name();
  program.block(`for (let ${index} = ${start}; ${index} < ${input}.length; ${index}++)`, () => {
    const value = program.variable(`${input}[${index}]`);
    program.line(`${output}[${index}] = ${element ? program.emit(element, value) : value};`);
  });
  return output;
}

function emitArray({ item }: Node, input: string, program: Program): string {
  program.require(`Array.isArray(${input})`);
  program.copying(input);
  return copyFrom(0, item, input, program.variable(`new Array(${input}.length)`), program);
}

function emitWithRest(node: Node, input: string, program: Program): string {
  return copyFrom(
    node.items?.length ?? 0,
    node.rest,
    input,
    emitItems(node, input, program),
    program,
  );
}

function emitStrict(node: Node, input: string, program: Program): string {
  const output = emitItems(node, input, program);
  program.require(`${input}.length <= ${output}.length`);
  return output;
}

export const LISTS: Emitters = [
  ['array', { emit: emitArray }],
  ['tuple', { emit: emitItems }],
  ['strict_tuple', { emit: emitStrict }],
  ['loose_tuple', { emit: emitWithRest }],
  ['tuple_with_rest', { emit: emitWithRest }],
];
