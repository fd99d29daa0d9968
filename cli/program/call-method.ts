import { isAsyncIterable, isHash } from '../../src/core/values/type-guards.js';
import { Failure } from '../../src/endpoint/errors/problems.js';
import type { MethodManifest } from '../../src/manifest/manifest.types.js';
import { paramsOf } from '../../src/manifest/params-schema.js';
import type { CommandLine } from './input/command-line.js';
import { readConfig } from './input/config/apply.js';
import { gatherParams, readEnvironment } from './input/gather.js';
import { INTERRUPTED } from './interrupt.js';
import { rejectLine } from './reject-lines.js';
import { isOutputClosed, type Session } from './session.js';

/** What a hook returned, or else what it was given. */
export async function hookResult<TValue>(returned: unknown, given: TValue): Promise<TValue> {
  const value = await returned;
  return value === undefined ? given : (value as TValue); // the hook's author keeps the type
}

function warnOfDeprecated(session: Session, method: MethodManifest, input: unknown): void {
  const given = paramsOf(method).filter(({ name }) => isHash(input) && Object.hasOwn(input, name));
  const advice = new Map(given.map(({ name, deprecated }) => [name, deprecated]));
  for (const [name, text] of [[method.fullName, method.deprecated], ...advice])
    if (text !== undefined)
      session.reporter.log.warn(session.translate(`${name} is deprecated. ${text}`));
}

/** Gathers the parameters, calls the method as one transaction, and prints its result. */
export async function callMethod(
  session: Session,
  line: CommandLine,
  method: MethodManifest,
): Promise<void> {
  const { program, io, interruption, undoer, secrets } = session;
  const { hooks = {} } = program.options;
  const environment = readEnvironment(program, line, io);
  const layers = [...readConfig(program, line, io), environment];
  const gathered = await gatherParams(program, line, layers, io);
  if (!gathered) {
    session.exitCode = INTERRUPTED; // the user gave up at a prompt
    return;
  }
  session.rejectLine = rejectLine(line, gathered);

  let call = session.callOf(method.fullName, {});
  const journal = undoer?.journalFor(() => call, secrets);
  const finish = (hasSucceeded: boolean): unknown =>
    journal && undoer?.finish(journal, hasSucceeded);
  interruption.mustWait = () => journal?.hasSteps ?? false;

  const options = await session.callOptions();
  session.pendingMethod = undefined;
  interruption.guardSetup();
  const outcome = await program.endpoint.invoke({
    ...options,
    // Node loads its AbortController on first use, and most methods never ask for the signal.
    get signal(): AbortSignal {
      return interruption.signal;
    },
    method: method.fullName,
    input: gathered.input,
    journal,
    // A server's bytes can then pass straight through. A hook gets the result as it was returned.
    takesBytes:
      session.style.format.startsWith('text') &&
      !session.style.own &&
      !hooks.beforeOutput &&
      !hooks.afterOutput,
    async afterDecode(decoded) {
      call = { ...call, params: isHash(decoded) ? decoded : {} };
      const params = await hookResult(hooks.afterParse?.(call.params, call), call.params);
      call = { ...call, params };
      session.warnOfUnfinished();
      warnOfDeprecated(session, method, decoded);
      return params;
    },
    context: () => program.options.context?.(call),
    around: (start) => interruption.during(start, method.async || Boolean(method.stream)),
    // Whatever fails here makes the command fail, so it comes before the commit.
    async deliver(returned, items) {
      session.isStream = isAsyncIterable(returned);
      const result = await hookResult(hooks.beforeOutput?.(returned, call), returned);
      try {
        await session.print(result === returned ? (items ?? result) : result, {
          ...method,
          ...(isAsyncIterable(result) && { stream: true }),
        });
        await hooks.afterOutput?.(result, call);
      } catch (error) {
        // A reader that leaves, as `head` does, cuts a stream short, but a result was already whole.
        if (session.isStream || !isOutputClosed(error)) throw error;
      }
      if (journal?.hasSteps) interruption.signal.throwIfAborted();
      finish(true);
    },
  });
  if (!(outcome instanceof Failure)) return;
  if (isOutputClosed(outcome.error) && journal?.claim && !journal.hasSteps)
    session.reporter.log.warn(
      session.translate('The output was closed midway, so the changes were rolled back.'),
    );
  finish(false);
  throw outcome;
}
