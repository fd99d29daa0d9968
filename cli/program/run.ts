/** One run of a program, from its words to its exit code. */

import { BadRequest } from '../../src/core/errors/errors.js';
import { isAbortError } from '../../src/core/errors/thrown.js';
import { printable } from '../../src/text/printable.js';
import { appearanceOf } from '../terminal/appearance.js';
import { type Io, write } from '../terminal/io.js';
import { callMethod, hookResult } from './call-method.js';
import { CommandLine } from './input/command-line.js';
import { translateProgram } from './language.js';
import { asksForScript, type Program } from './program.js';
import { reportError } from './report-error.js';
import { isOutputClosed, noteClosed, Session } from './session.js';
import { historyAction, useHistory } from './use-history.js';

/** What `--version`, `--help` or `--subcommands` prints, if one was given. */
async function infoText(
  { program, io, translator }: Session,
  { settings, named, problem }: CommandLine,
): Promise<string | undefined> {
  if (settings.flag('version')) {
    const version =
      program.options.version ??
      program.endpoint.outline.version ??
      translator?.text('(no version)') ??
      '(no version)';
    return printable(`${program.name ?? program.endpoint.outline.name} ${version}\n`);
  }
  if (problem?.status === 404 || !(settings.flag('help') || settings.flag('subcommands')))
    return undefined;
  const { helpText, subcommandsText } = await import('./help.js');
  const appearance = await appearanceOf(io.stdout, io);
  if (settings.flag('help')) return helpText(program, named, appearance, translator);
  return subcommandsText(program, named.method ? program.root : named, appearance, translator);
}

/** Prints the completion script of a program for a shell. */
type PrintScript = (program: Program, shell: string | undefined, io: Io) => Promise<void>;

async function start(
  session: Session,
  argv: readonly string[],
  printScript: PrintScript | undefined,
): Promise<void> {
  const { program, io } = session;
  if (printScript && asksForScript(program, argv))
    return printScript(translateProgram(program, session.translator), argv[1], io).catch(
      noteClosed,
    );
  const line = new CommandLine(program, argv);
  session.line = line;
  const text = await infoText(session, line);
  if (text !== undefined) return write(io.stdout, text).catch(noteClosed);
  if (program.hasMan && line.settings.flag('man') && line.problem?.status !== 404)
    return (await import('./man.js'))
      .showMan(program, io, session.translator?.tag)
      .catch(noteClosed);
  if (!line.settings.flag('help'))
    session.pendingMethod = line.unknownName ?? line.method?.fullName;
  line.placePositionals();
  if (line.problem) throw line.problem;

  if (program.hasHistory) {
    session.undoer = new (await import('./history/undoer.js')).Undoer(program, io.env);
    const action = historyAction(session, line);
    if (action) return useHistory(session, line, session.undoer, action);
  }
  if (line.method) return callMethod(session, line, line.method);
  const { subcommandsText } = await import('./help.js');
  const list = subcommandsText(program, line.named, {}, session.translator)
    .trimEnd()
    .replace(/^/gm, '  ');
  throw new BadRequest(
    `Name a subcommand of ${[program.title, ...line.named.path].join(' ')}:\n${list}`,
  );
}

async function fail(session: Session, error: unknown): Promise<number> {
  const {
    program: { endpoint },
    pendingMethod,
  } = session;
  const failure =
    pendingMethod === undefined
      ? endpoint.explain(error, session)
      : endpoint.refuse(pendingMethod, error, session);
  if (isOutputClosed(failure.error)) {
    session.warnOfUnfinished();
    return 0;
  }
  const { style, rejectLine, logLevel, interruption } = session;
  session.reporter.clear();
  const isQuiet = interruption.hasHappened && isAbortError(failure.error);
  const code = isQuiet
    ? 0
    : await reportError(
        failure,
        {
          style,
          rejectLine,
          translator: session.translator,
          isStream: session.isStream || Boolean(session.line?.method?.stream),
          showsStack: logLevel === 'debug' || logLevel === 'trace',
        },
        session.io,
      );
  session.warnOfUnfinished();
  return session.exitCode ?? code;
}

/** Resolves to the exit code. */
export async function runProgram(
  program: Program,
  argv: readonly string[],
  io: Io,
  printScript?: PrintScript,
): Promise<number> {
  const session = new Session(program, io);
  let code: number;
  let closeCode: number | undefined;
  try {
    await start(
      session,
      await hookResult(program.options.hooks?.beforeParse?.(argv), argv),
      printScript,
    );
    session.reporter.clear();
    code = session.exitCode ?? 0;
  } catch (error) {
    code = await fail(session, error);
  } finally {
    closeCode = await session.close?.();
    session.interruption.close();
  }
  return session.interruption.hasHappened
    ? session.interruption.exitCode
    : code || (closeCode ?? 0);
}
