/** The nodes that adapt a Standard Schema: twins, Zod's checks, and omitted keys. */
import { isHuge, isRepetitive } from '../specs/expanded-size.js';
import { ZOD_CHECK } from '../specs/libraries/zod4-twin.js';
import type { Node } from '../specs/node.js';
import { OMITTED, OMITTED_KEYS } from '../specs/standard-schema.js';
import type { Emitter, Program } from './program.js';

/** A check of Zod's adds to `issues`, and may tidy `value`, as that of a URL does. */
function emitZodCheck({ check }: Node, value: string, program: Program): string {
  const payload = program.variable(`{ value: ${value}, issues: [] }`);
  const isPassed = `${payload}.issues.length === 0 && ${payload}.value === ${value}`;
  program.require(`${program.data(check)}(${payload}) === undefined && ${isPassed}`);
  return value;
}

function emitOmittedKeys({ requirement: keys }: Node, value: string, program: Program): string {
  for (const key of Array.isArray(keys) ? keys : []) {
    const entry = `${value}[${program.data(key)}]`;
    program.line(`if (${entry} === ${program.data(OMITTED)}) delete ${entry};`);
  }
  return value;
}

/** By the type of a node that only this package makes. */
export const STANDARD: ReadonlyMap<string, Emitter> = new Map([
  [ZOD_CHECK, { emit: emitZodCheck }],
  [OMITTED_KEYS, { emit: emitOmittedKeys }],
]);

export const TWIN: Emitter = {
  emit: ({ twin }, value, program) => program.emit(twin as Node, value), // `covers` has seen it
  covers: ({ twin }, isPure) =>
    twin !== undefined && !isHuge(twin) && !isRepetitive(twin) && isPure(twin),
};
