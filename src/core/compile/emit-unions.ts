/** Unions and variants. */
import { childrenOf, type Node } from '../specs/node.js';
import { hashCondition, isOneOf } from './conditions.js';
import type { Emitters, Program } from './program.js';

/** Emits the options in order, each inside `guard`. The first that passes gives the output. */
function emitFirst(
  node: Node,
  value: string,
  program: Program,
  guard: (option: Node, body: () => void) => void,
): string {
  const output = program.variable();
  const found = program.name();
  program.block(`${found}:`, () => {
    for (const option of childrenOf(node)) {
      guard(option, () => {
        program.line(`${output} = ${program.emit(option, value)};`);
        program.line(`break ${found};`);
      });
    }
    program.fail();
  });
  return output;
}

function emitUnion(node: Node, value: string, program: Program): string {
  return emitFirst(node, value, program, (_, body) => program.attempt(body));
}

function discriminatorOf(variant: Node, option: Node): Node | undefined {
  return option.entries?.[String(variant.key)];
}

/** The values of the discriminator that select an option, if they can be listed. */
function tagsOf(variant: Node, option: Node): readonly unknown[] {
  const node = discriminatorOf(variant, option);
  if (!node || node.pipe) return [];
  if (node.type === 'literal') return [node.literal];
  return node.type === 'picklist' || node.type === 'enum' ? (node.options ?? []) : [];
}

function emitVariant(node: Node, value: string, program: Program): string {
  program.require(hashCondition(value));
  const tag = program.variable(`${value}[${program.data(node.key)}]`);
  return emitFirst(node, value, program, (option, body) =>
    program.block(`if (${isOneOf(tag, tagsOf(node, option), program)})`, body),
  );
}

/** Whether the discriminator alone decides which option runs. */
function hasUniqueTags(node: Node, isPure: (node: Node) => boolean): boolean {
  const options = childrenOf(node);
  const tags = options.flatMap((option) => tagsOf(node, option));
  const isListed = (option: Node): boolean =>
    tagsOf(node, option).length > 0 && isPure(discriminatorOf(node, option) as Node);
  return options.every(isListed) && new Set(tags).size === tags.length;
}

export const UNIONS: Emitters = [
  // valibot goes on through an option after its first failure, and may run a user's function there.
  ['union', { emit: emitUnion, covers: (node, isPure) => childrenOf(node).every(isPure) }],
  ['variant', { emit: emitVariant, covers: hasUniqueTags }],
];
