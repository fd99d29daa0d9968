import type { MethodManifest } from '../../src/manifest/manifest.types.js';
import type { CommandLine } from './input/command-line.js';
import { readConfig } from './input/config/apply.js';
import { gatherParams, readEnvironment } from './input/gather.js';
import { redactor } from './input/secrets.js';
import { INTERRUPTED } from './interrupt.js';
import type { CliCall } from './options.types.js';
import { rejectLine } from './reject-lines.js';
import { OutputClosed, type Session } from './session.js';

/** What a hook returned, or else what it was given. */
export async function hooked<TValue>(returned: unknown, given: TValue): Promise<TValue> {
  const value = await returned;
  return value === undefined ? given : (value as TValue); // the hook's author keeps the type
}

/** Resolves to nothing if the user gives up at a prompt. */
async function prepare(
  session: Session,
  line: CommandLine,
  { fullName }: MethodManifest,
): Promise<CliCall | undefined> {
  const { program, io } = session;
  const environment = readEnvironment(program, line, io);
  const gathered = await gatherParams(
    program,
    line,
    [...readConfig(program, line, io), environment],
    io,
  );
  if (!gathered) return undefined;
  session.redact = redactor(gathered.params, line.table.fields);
  session.rejectLine = rejectLine(line, gathered);
  const parsed = session.callOf(fullName, gathered.params);
  const params = await hooked(
    program.options.hooks?.afterParse?.(parsed.params, parsed),
    parsed.params,
  );
  session.redact = redactor(params, line.table.fields);
  return { ...parsed, params };
}

/** Gathers the parameters, calls the method as one transaction, and prints its result. */
export async function callMethod(
  session: Session,
  line: CommandLine,
  method: MethodManifest,
): Promise<void> {
  const { program, interruption, undoer } = session;
  const { hooks = {} } = program.options;
  const call = await prepare(session, line, method);
  if (!call) {
    session.exitCode = INTERRUPTED;
    return;
  }
  session.warnOfUnfinished();
  if (method.deprecated !== undefined)
    session.reporter.log.warn(`${method.fullName} is deprecated. ${method.deprecated}`);

  const journal = undoer?.journalFor(call, line.table.fields);
  const finish = (hasSucceeded: boolean): unknown =>
    journal && undoer?.finish(journal, hasSucceeded);
  const options = { ...(await session.optionsFor(call)), '~journal': journal };
  interruption.mustWait = () => journal?.hasSteps ?? false;
  try {
    const returned = await interruption.during(
      () => program.endpoint.call(call.method, call.params, options),
      method.async || Boolean(method.stream),
    );
    if (!method.stream) finish(true);
    const result = await hooked(hooks.beforeOutput?.(returned, call), returned);
    await session.print(result, method);
    finish(true);
    await hooks.afterOutput?.(result, call);
  } catch (error) {
    if (error instanceof OutputClosed && method.stream && journal?.claim && !journal.hasSteps) {
      session.reporter.log.warn('The output was closed midway, so the changes were rolled back.');
    }
    finish(false);
    throw error;
  }
}
