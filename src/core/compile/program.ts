/** Builds the JavaScript source of one validator. */
import type { Node } from '../specs/node.js';

/** Writes the checks of a node on the variable `value`, and returns an expression for the output. */
export type Emit = (node: Node, value: string, program: Program) => string;

export interface Emitter {
  readonly emit: Emit;
  /** Says which nodes of its kind it can compile, if not all. */
  readonly covers?: (node: Node, isPure: (node: Node) => boolean) => boolean;
}

/** Pairs of a valibot node's type, or a rule's factory, and the emitter for such nodes. */
export type Emitters = readonly (readonly [key: unknown, emitter: Emitter])[];

export class Program {
  /** The values that the source names `r0`, `r1` and so on. */
  readonly refs: unknown[] = [];
  hasEffects = false;
  /** The variable that says whether any value that was copied has a `toJSON`, if the program watches for that. */
  sawToJson: string | undefined;
  /** The node whose checks are written for this one: itself, or its twin. */
  readonly standIn: (node: Node) => Node;
  readonly #emit: Emit;
  readonly #lines: string[] = [];
  #depth = 2;
  #names = 0;
  #exit = '';

  constructor(emit: Emit, standIn: (node: Node) => Node) {
    this.standIn = standIn;
    this.#emit = emit;
  }

  emit(node: Node, value: string): string {
    return this.#emit(node, value, this);
  }

  /** Prevents code injection: a schema's data enters the source only here, as a JSON literal or a ref. */
  data(value: unknown): string {
    const isPlainNumber = Number.isFinite(value) && !Object.is(value, -0);
    if (isPlainNumber || value === null || ['string', 'boolean'].includes(typeof value)) {
      return JSON.stringify(value);
    }
    const index = this.refs.findIndex((ref) => Object.is(ref, value));
    return `r${index < 0 ? this.refs.push(value) - 1 : index}`;
  }

  name(): string {
    return `v${this.#names++}`;
  }

  line(text: string): void {
    this.#lines.push('  '.repeat(this.#depth) + text);
  }

  variable(expression = 'undefined'): string {
    const name = this.name();
    this.line(`let ${name} = ${expression};`);
    return name;
  }

  block(head: string, body: () => void): void {
    this.line(`${head} {`);
    this.#depth++;
    body();
    this.#depth--;
    this.line('}');
  }

  /** A labelled block. A failed check breaks out of it, and the code after it runs. */
  attempt(body: () => void): void {
    const outer = this.#exit;
    this.#exit = this.name();
    this.block(`${this.#exit}:`, body);
    this.#exit = outer;
  }

  fail(): void {
    this.line(`break ${this.#exit};`);
  }

  require(condition: string): void {
    this.line(`if (!(${condition})) break ${this.#exit};`);
  }

  /** Notes that a value is about to be copied, which would lose its `toJSON`. */
  copying(value: string): void {
    if (this.sawToJson) this.line(`if (${value}.toJSON !== undefined) ${this.sawToJson} = true;`);
  }

  /** Evaluates what may run a user's function, and keeps the result for a replay. */
  effect(expression: string): string {
    this.hasEffects = true;
    const result = this.variable(expression);
    this.line(`tape.push(${result});`);
    return result;
  }

  /** The body of a function of `refs` and `explain` that returns the validator. */
  toString(): string {
    const tape = this.hasEffects ? ['    const tape = [];'] : [];
    return [
      ...this.refs.map((_, index) => `  const r${index} = refs[${index}];`),
      '  return (input) => {',
      ...tape,
      ...this.#lines,
      `    return explain(input${this.hasEffects ? ', tape' : ''});`,
      '  };',
    ].join('\n');
  }
}
