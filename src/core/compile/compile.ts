import type { Dataset, Node } from '../specs/node.js';
import { interpret, runGuarded, type Validator } from '../validate/validator.js';
import { programOf } from './emit.js';
import { type CompileFastCheck, createExplainer } from './explain.js';
import { fingerprint, VALIDATORS_VERSION, type Validators } from './precompiled.js';
import type { Program } from './program.js';
import { warnOfUnknownCode } from './warn-unknown-code.js';

type Factory = <TFailed>(
  refs: readonly unknown[],
  explain: (value: unknown) => TFailed,
) => (value: unknown) => Dataset | TFailed;

/** Caches generated code by its source. It is cleared when full, to bound its memory. */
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
    // `eval` is forbidden, as by a Content Security Policy (CSP). The error differs by runtime,
    // and a browser reports each violation, so do not try again.
    mayGenerate = false;
    return undefined;
  }
}

function findPrecompiled(source: string, validators: Validators | undefined): Factory | undefined {
  if (validators?.version !== VALIDATORS_VERSION) return undefined;
  return validators.factories[fingerprint(source)] as Factory | undefined;
}

export function factoryOf(program: Program, validators?: Validators): Factory | undefined {
  const source = String(program);
  return findPrecompiled(source, validators) ?? generateFactory(source);
}

const compileFastCheck: CompileFastCheck = (node) => {
  const program = mayGenerate ? programOf(node) : undefined;
  return program && generateFactory(String(program))?.(program.refs, () => undefined);
};

/** The fastest validator available: compiled ahead of time, else just in time, else valibot itself. */
export function compile(node: Node, validators?: Validators, isResult = false): Validator {
  const program = programOf(node, isResult);
  const factory = program && factoryOf(program, validators);
  if (mayGenerate || validators) warnOfUnknownCode(node);
  if (!program || !factory) return interpret(node);
  const validate = factory(program.refs, createExplainer(node, compileFastCheck));
  if (!program.hasEffects) return validate;
  // The nodes that fall back to valibot need the same checks as an interpreted schema.
  const root: Node = { ...node, '~run': ({ value }) => validate(value) };
  return (value) => runGuarded(root, value);
}
