/** Objects and records. */
import * as v from 'valibot';
import { isOptional, type Node } from '../specs/node.js';
import { isInheritedByAll } from '../validate/guard-object.js';
import { hashCondition, isOneOf } from './conditions.js';
import { defaultOf } from './emit-wrappers.js';
import type { Emitters, Program } from './program.js';

/** Keys that valibot never copies, to prevent prototype pollution. */
const UNSAFE_KEYS = ['__proto__', 'prototype', 'constructor'];

function readKey(key: string, input: string, program: Program): [value: string, isAbsent: string] {
  const value = program.variable(`${input}[${key}]`);
  return [value, `${value} === undefined && !(${key} in ${input})`];
}

/** A key that the output always has. */
function emitEntry(key: string, entry: Node, input: string, program: Program): string {
  const [value, isAbsent] = readKey(key, input, program);
  program.block(`if (${isAbsent})`, () => {
    if (isOptional(entry)) program.line(`${value} = ${defaultOf(entry, program)};`);
    else program.fail();
  });
  return program.emit(entry, value);
}

/** The keys before the first optional one go in an object literal, which is fastest to build. */
function emitEntries({ entries = {} }: Node, input: string, program: Program): string {
  program.require(hashCondition(input));
  program.copying(input);
  const leading: string[] = [];
  let output: string | undefined;
  for (const [name, declared] of Object.entries(entries)) {
    const entry = program.standIn(declared);
    const key = program.data(name);
    if (isOptional(entry) && entry.default === undefined) {
      output ??= program.variable(`{ ${leading.join(', ')} }`);
      const [value, isAbsent] = readKey(key, input, program);
      program.block(`if (!(${isAbsent}))`, () => {
        program.line(`${output}[${key}] = ${program.emit(entry, value)};`);
      });
    } else {
      const value = emitEntry(key, entry, input, program);
      if (output) program.line(`${output}[${key}] = ${value};`);
      else leading.push(`${key}: ${value}`);
    }
  }
  return output ?? program.variable(`{ ${leading.join(', ')} }`);
}

function forOtherKeys(
  node: Node,
  input: string,
  program: Program,
  body: (key: string) => void,
): void {
  const key = program.name();
  program.block(`for (const ${key} in ${input})`, () => {
    if (node.entries)
      program.line(`if (${isOneOf(key, Object.keys(node.entries), program)}) continue;`);
    body(key);
  });
}

/** Copies the input's own keys that no entry names, each through the schemas that the node has. */
function emitRest(node: Node, input: string, program: Program): string {
  const output = emitEntries(node, input, program);
  forOtherKeys(node, input, program, (key) => {
    program.line(
      `if (!Object.hasOwn(${input}, ${key}) || ${isOneOf(key, UNSAFE_KEYS, program)}) continue;`,
    );
    const value = program.variable(`${input}[${key}]`);
    const name = typeof node.key === 'object' ? program.emit(node.key, key) : key;
    const schema = node.rest ?? node.value;
    program.line(`${output}[${name}] = ${schema ? program.emit(schema, value) : value};`);
  });
  return output;
}

function emitStrict(node: Node, input: string, program: Program): string {
  const output = emitEntries(node, input, program);
  forOtherKeys(node, input, program, () => program.fail());
  return output;
}

const covers = ({ entries = {} }: Node): boolean =>
  Object.entries(entries).every(
    ([key, entry]) => !isInheritedByAll(key) && entry.fallback === undefined,
  );

/** valibot's choice of keys to copy is in a helper, which can be read only in the installed copy. */
const coversRest =
  (factory: unknown) =>
  (node: Node): boolean =>
    node.reference === factory && covers(node);

export const HASHES: Emitters = [
  ['object', { emit: emitEntries, covers }],
  ['strict_object', { emit: emitStrict, covers }],
  ['loose_object', { emit: emitRest, covers: coversRest(v.looseObject) }],
  ['object_with_rest', { emit: emitRest, covers: coversRest(v.objectWithRest) }],
  ['record', { emit: emitRest, covers: coversRest(v.record) }],
];
