/**
 * Generates the `MakeReady` of a result from its spec. The spec only says what to expect: middleware may
 * have changed the result since its check, so anything unexpected goes the general way.
 */
import { isHuge, isRepetitive } from '../specs/expanded-size.js';
import type { Node } from '../specs/node.js';
import { isInheritedByAll } from '../validate/guard-object.js';
import { jsonReady, type MakeReady, NOT_PLAIN } from '../values/json-ready.js';
import { factoryOf } from './compile.js';
import type { Validators } from './precompiled.js';
import { Program } from './program.js';

const isCompact = (node: Node): boolean => !isHuge(node) && !isRepetitive(node);

const twinOf = ({ twin }: Node): Node | undefined => (twin && isCompact(twin) ? twin : undefined);

/** The node that gives a value its shape, inside any pipe, wrapper or adapter. */
function shapeOf(node: Node): Node {
  const inner = twinOf(node) ?? node.pipe?.[0] ?? node.wrapped;
  return inner ? shapeOf(inner) : node;
}

const elementOf = (node: Node): Node | undefined => (node.type === 'array' ? node.item : undefined);

function entriesOf({ type, entries = {} }: Node): [string, Node][] | undefined {
  const isClosed = type === 'object' || type === 'strict_object';
  return isClosed && !Object.keys(entries).some(isInheritedByAll)
    ? Object.entries(entries)
    : undefined;
}

function emitAny(value: string, program: Program): string {
  const isPlain = `typeof ${value} !== "object" && typeof ${value} !== "bigint"`;
  const ready = program.variable(`${isPlain} ? ${value} : ${program.data(jsonReady)}(${value})`);
  program.line(`if (${ready} === ${program.data(NOT_PLAIN)}) return ${ready};`);
  return ready;
}

function emitList(element: Node, list: string, program: Program): string {
  const copy = program.variable(`new Array(${list}.length)`);
  const index = program.name();
  program.block(`for (let ${index} = 0; ${index} < ${list}.length; ${index}++)`, () => {
    program.line(
      `${copy}[${index}] = ${program.emit(element, program.variable(`${list}[${index}]`))};`,
    );
  });
  return copy;
}

/** Expects some of the entries, in their order, and no other key. JSON leaves out those that stay `undefined`. */
function emitHash(entries: [string, Node][], hash: string, program: Program): string {
  const [keys, found] = [program.variable(`Object.keys(${hash})`), program.variable('0')];
  const parts = entries.map(([name, entry]) => {
    const [key, ready] = [program.data(name), program.variable()];
    program.block(`if (${found} < ${keys}.length && ${keys}[${found}] === ${key})`, () => {
      program.line(`${ready} = ${program.emit(entry, program.variable(`${hash}[${key}]`))};`);
      program.line(`${found}++;`);
    });
    return `${key}: ${ready}`;
  });
  program.require(`${found} === ${keys}.length`);
  return `{ ${parts.join(', ')} }`;
}

function emit(node: Node, value: string, program: Program): string {
  const shape = shapeOf(node);
  const [element, entries] = [elementOf(shape), entriesOf(shape)];
  if (!element && !entries) return emitAny(value, program);
  const ready = program.variable(value);
  program.block(`if (${value} != null)`, () => {
    const prototype = element ? 'Array.prototype' : 'Object.prototype';
    program.require(
      `${value}.toJSON === undefined && Object.getPrototypeOf(${value}) === ${prototype}`,
    );
    const made = element
      ? emitList(element, value, program)
      : emitHash(entries ?? [], value, program);
    program.line(`${ready} = ${made};`);
  });
  return ready;
}

/** The program for a result's spec, unless that has no lists or objects to speed up. */
export function jsonProgramOf(root: Node): Program | undefined {
  const shape = shapeOf(root);
  if (!(elementOf(shape) ?? entriesOf(shape)) || !isCompact(root)) return undefined;
  const program = new Program(emit, (node) => node);
  program.attempt(() => program.line(`return ${program.emit(root, 'input')};`));
  return program;
}

/** The fastest `MakeReady` available: compiled ahead of time, else just in time, else the general one. */
export function compileJson(node: Node | undefined, validators?: Validators): MakeReady {
  const program = node && jsonProgramOf(node);
  const general: MakeReady = (value) => jsonReady(value);
  return (program && factoryOf(program, validators)?.(program.refs, general)) ?? general;
}
