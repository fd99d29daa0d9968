import type { Dataset, Node } from '../specs/node.js';
import { interpret, runGuarded, type Validator } from '../validate/validator.js';
import { programOf } from './emit.js';
import { type CompileFastCheck, createExplainer } from './explain.js';
import { fingerprint, VALIDATORS_VERSION, type Validators } from './precompiled.js';

type Factory = <TFailed>(
  refs: readonly unknown[],
  explain: (value: unknown) => TFailed,
) => (value: unknown) => Dataset | TFailed;

/** Schemas of one shape share their code. A program that makes ever new shapes starts afresh. */
const factories = new Map<string, Factory>();
const MAX_FACTORIES = 2000;

let mayGenerate = true;

function generateFactory(source: string): Factory | undefined {
  if (!mayGenerate || factories.has(source)) return factories.get(source);
  try {
    const factory = new Function('refs', 'explain', `"use strict";\n${source}`) as Factory;
    if (factories.size === MAX_FACTORIES) factories.clear();
    factories.set(source, factory);
    return factory;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    // Runtimes refuse with different errors, and a browser reports each refusal to its site.
    mayGenerate = false;
    return undefined;
  }
}

function findPrecompiled(source: string, validators: Validators | undefined): Factory | undefined {
  if (validators?.version !== VALIDATORS_VERSION) return undefined;
  return validators.factories[fingerprint(source)] as Factory | undefined;
}

const compileFastCheck: CompileFastCheck = (node) => {
  const program = mayGenerate ? programOf(node) : undefined;
  return program && generateFactory(String(program))?.(program.refs, () => undefined);
};

/** The fastest validator to be had: written ahead of time, else generated now, else valibot itself. */
export function compile(node: Node, validators?: Validators): Validator {
  const program = programOf(node);
  const source = String(program);
  const factory = program && (findPrecompiled(source, validators) ?? generateFactory(source));
  if (!program || !factory) return interpret(node);
  const validate = factory(program.refs, createExplainer(node, compileFastCheck));
  if (!program.hasEffects) return validate;
  // The nodes that are left to valibot need the same watch as a whole schema does.
  const root: Node = { ...node, '~run': ({ value }) => validate(value) };
  return (value) => runGuarded(root, value);
}
