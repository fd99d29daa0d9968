/** The structure of an Effect schema: the syntax tree of Effect 3 or 4. */
import { propertyOf } from '../../values/type-guards.js';
import type { Library, Metadata } from './library.types.js';

/** A node of the tree. A key has no `_tag`, nor has an element of a tuple in Effect 3. */
export interface EffectAst extends Readonly<Record<string, unknown>> {
  readonly _tag?: string;
  readonly annotations?: Metadata;
  readonly name?: PropertyKey;
  readonly type?: EffectAst;
  readonly parameter?: EffectAst;
  readonly types?: readonly EffectAst[];
  readonly typeParameters?: readonly EffectAst[];
  readonly elements?: readonly EffectAst[];
  readonly rest?: readonly EffectAst[];
  readonly propertySignatures?: readonly EffectAst[];
  readonly indexSignatures?: readonly EffectAst[];
  /** Effect 3 has a node for each refinement and transformation. */
  readonly from?: EffectAst;
  readonly to?: EffectAst;
  readonly f?: () => EffectAst;
  /** Effect 4 lists them on the node of the output. The last link leads to the input. */
  readonly checks?: readonly EffectAst[];
  readonly encoding?: readonly { readonly to: EffectAst }[];
  readonly context?: { readonly isOptional?: boolean; readonly annotations?: Metadata };
  readonly thunk?: () => EffectAst;
}

export function suspendedOf(ast: EffectAst): EffectAst | undefined {
  return ast._tag === 'Suspend' ? (ast.f ?? ast.thunk)?.() : undefined;
}

export const EFFECT: Library<EffectAst> = {
  rootOf(spec) {
    const ast = propertyOf(spec, 'ast');
    const isEffect = propertyOf(propertyOf(spec, '~standard'), 'vendor') === 'effect';
    return isEffect && propertyOf(ast, '_tag') ? (ast as EffectAst) : undefined;
  },
  childrenOf: (ast) =>
    [
      [suspendedOf(ast), ast.type, ast.parameter, ast.from, ast.to],
      ast.encoding?.map(({ to }) => to),
      ...[ast.types, ast.typeParameters, ast.elements, ast.rest, ast.checks],
      ...[ast.propertySignatures, ast.indexSignatures],
    ].flat(),
  changeOf(ast) {
    if (ast._tag !== 'Transformation' && !ast.encoding) return undefined;
    const isOfKeys = propertyOf(ast.transformation, '_tag') === 'TypeLiteralTransformation';
    return isOfKeys ? 'tidies' : 'converts';
  },
  metadataOf: ({ annotations, context }) => ({ ...annotations, ...context?.annotations }),
};
