/** Finds a parameter's completer, and runs it behind the method's middleware and guards. */

import { NO_ANSWER, toAnswer, withAnswerTimeout } from '../complete/answer.js';
import { chainOf } from '../core/call/inner-setup.js';
import { withMiddleware } from '../core/call/middleware.js';
import type { MountedMethod, Runner } from '../core/call/mounted.types.js';
import { paramsValidator } from '../core/call/runner.js';
import { allParams, paramNode } from '../core/call/schemas.js';
import type { CallScope } from '../core/call/scope.js';
import type { Answer, Completer, Question } from '../core/declare/completion.types.js';
import { abortError } from '../core/errors/ending.js';
import { childrenOf, type Node } from '../core/specs/node.js';
import { ownValue } from '../manifest/schema-reading.js';

/** A lazy schema may build new ones for ever. */
const MAX_LAZY_DEPTH = 16;

/** Some nodes, and those that stand for the same value or for its elements. Each is listed once, after those inside it. */
function nodesForValue(nodes: readonly Node[]): Node[] {
  const seen = new Set<Node>();
  const found: Node[] = [];
  function visit(node: Node, lazyDepth: number): void {
    if (seen.has(node)) return;
    seen.add(node);
    if (node.getter && !node.pipe && !node.options) {
      if (lazyDepth < MAX_LAZY_DEPTH) visit(node.getter(undefined), lazyDepth + 1);
    } else if (node.pipe || !node.entries) {
      for (const child of childrenOf(node)) visit(child, lazyDepth);
    }
    found.push(node);
  }
  for (const node of nodes) visit(node, 0);
  return found;
}

function completerOf(
  mounted: MountedMethod,
  [name, ...keys]: Question['keys'],
): Completer | undefined {
  for (const { spec, options } of allParams(mounted.method).filter(
    (param) => param.name === name,
  )) {
    const nodes = keys.reduce(
      (outer, key) => nodesForValue(outer.flatMap(({ entries }) => ownValue(entries, key) ?? [])),
      nodesForValue([paramNode(mounted, spec)]),
    );
    const found = [
      ...nodes.map(({ metadata }) => metadata?.complete),
      keys.length === 0 && options.complete,
    ];
    const completer = found.findLast((one) => typeof one === 'function');
    if (completer) return completer as Completer; // metadata has no type
  }
  return undefined;
}

/** Guards get valid parameters or none, so there are no suggestions until those declared before them are valid. */
function behindGuards(mounted: MountedMethod, run: Runner): Runner {
  const { guards, callback } = mounted.method;
  if (!guards) return run;
  const method = { ...guards.after, callback };
  const names = new Set(allParams(method).map(({ name }) => name));
  const guarded = withMiddleware(mounted, guards.layers, run, () => undefined);
  return async (params, scope) => {
    const known = Object.entries(params as object).filter(([name]) => names.has(name)); // a question has a hash
    const { value, issues } = await paramsValidator({ ...mounted, method })(
      Object.fromEntries(known),
    );
    scope.state.noteParams(mounted.name, value, 'validated');
    return issues ? undefined : guarded(value, scope);
  };
}

export async function runCompleter(
  mounted: MountedMethod,
  { keys, word, params }: Question,
  scope: CallScope,
): Promise<Answer> {
  const completer = completerOf(mounted, keys);
  if (!completer) return NO_ANSWER;
  const ask = async (known: unknown): Promise<Answer> =>
    toAnswer(await completer(word, { ...params, ...(known as object) })); // a hash, given or validated
  let answer: Promise<Answer> | undefined;
  // `next()` rejects, so that middleware can never take suggestions for a result, and cache them.
  const stop = async (known: unknown, inner: CallScope): Promise<never> => {
    answer = ask(known);
    await answer;
    const stopped = abortError('The call only completed a word');
    inner.abort(stopped);
    throw stopped;
  };
  const run = withMiddleware(
    mounted,
    chainOf(mounted, 0),
    behindGuards(mounted, stop),
    () => undefined,
  );
  const passed = Promise.resolve(run(params, scope));
  return withAnswerTimeout(
    passed.then(
      () => answer ?? NO_ANSWER,
      (refusal) => answer ?? Promise.reject(refusal),
    ),
  );
}
