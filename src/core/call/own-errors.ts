/** The errors that mcbain makes for a call: they know their method, and their stack has the caller's line. */

import { BadRequest, type McBainError } from '../errors/errors.js';
import { claim, originOf } from '../errors/origin.js';
import type { Issue } from '../errors/rejects.types.js';
import { framesBelow, framesOf, writeStack } from '../errors/stack.js';
import { withoutStack } from '../errors/without-stack.js';
import type { NodeIssue } from '../specs/node.js';
import { quotesFrom } from '../specs/quoting.js';
import { toFindings } from '../validate/findings.js';
import { isError } from '../values/type-guards.js';
import type { MountedMethod } from './mounted.types.js';
import type { CallState } from './state.js';

/** The errors that were made after a wait, or too deep in a call for the stack to reach its caller's line. */
const lackingCaller = new WeakSet<object>();

interface Details {
  /** What the head of the stack lists. */
  issues?(): readonly Issue[];
  /** The function that the method called to make the error. The stack then starts in the method. */
  readonly madeBy?: (...given: never) => unknown;
}

/** Makes an error of a call. A refusal that only a remote caller sees has no stack trace. */
export function errorOfCall(
  mounted: MountedMethod,
  state: CallState,
  status: number,
  create: () => McBainError,
  { issues, madeBy }: Details = {},
): McBainError {
  if (state.hasRemoteCaller && status < 500)
    return claim(withoutStack(create), mounted.name, mounted);
  // The frames between the method and its caller are mcbain's, and would use up the limit on a trace.
  const caller = framesBelow(state.run);
  const own = madeBy ? framesBelow(madeBy) : '';
  // Where there are frames, a trace of the error's own would only be replaced.
  const error = claim(caller ? withoutStack(create) : create(), mounted.name, mounted);
  if (!caller || state !== state.root) lackingCaller.add(error);
  const frames = caller ? own.split('\n', 2).join('\n') + caller : own || framesOf(error);
  writeStack(error, frames, issues?.());
  return error;
}

/** An author's message may quote a parameter, which may be a secret. The stack then has the rule instead. */
export function invalidParams(
  mounted: MountedMethod,
  state: CallState,
  found: readonly NodeIssue[],
  params: unknown,
): McBainError {
  const findings = toFindings(found);
  function issues(): Issue[] {
    const quotes = quotesFrom([params, found.map(({ input }) => input)]);
    return findings.issues.map((issue, at) =>
      found[at]?.message && !found[at].generic && quotes(issue.message)
        ? { ...issue, message: `fails ${issue.rule}` }
        : issue,
    );
  }
  const create = (): McBainError => new BadRequest('Parameters failed validation', findings);
  return errorOfCall(mounted, state, 400, create, { issues });
}

/** Makes a `BadResult` an error of its method. Its stack gets the caller's line as the call fails. */
export function ofResult(error: McBainError, mounted: MountedMethod): McBainError {
  lackingCaller.add(error);
  return claim(error, mounted.name, mounted);
}

/** Runs in `handler` as a call throws or rejects, when the engine can name the functions that called or await it. */
export function addCaller(
  error: unknown,
  state: CallState,
  handler: (...given: never) => unknown,
): void {
  if (!isError(error) || !lackingCaller.has(error)) return;
  if (state === state.root) lackingCaller.delete(error);
  const known = new Set(error.stack?.split('\n'));
  for (const frame of framesBelow(handler).split('\n'))
    if (frame && !known.has(frame)) error.stack += `\n${frame}`;
}

/** Whether mcbain made an error for a call of this method, in its own API or in one that has that as a topic. */
export function isErrorOf(error: unknown, mounted: MountedMethod | undefined): boolean {
  let origin = originOf(error) as Partial<MountedMethod> | null | undefined; // a client has no `inner`
  while (origin && origin !== mounted) origin = origin.inner;
  return Boolean(origin);
}
