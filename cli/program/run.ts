/** One run of a program, from its words to its exit code. */
import { FORMATS } from '../../src/declare/formats.js';
import type { CallOptions, LogLevel } from '../../src/dispatch/call.types.js';
import { BadRequest } from '../../src/errors/errors.js';
import type { MethodManifest } from '../../src/manifest/manifest.types.js';
import { printable } from '../../src/text/printable.js';
import { CommandLine } from '../arguments/command-line.js';
import { gatherParams, readEnvironment } from '../arguments/gather.js';
import { redactor } from '../arguments/secrets.js';
import { readConfig } from '../config/apply.js';
import { printResult } from '../output/print-result.js';
import type { Style } from '../output/style.js';
import { INTERRUPTED, Interruption } from '../running/interrupt.js';
import { createReporter } from '../running/reporter.js';
import { appearanceOf } from '../terminal/appearance.js';
import { type Io, isClosedPipe, write } from '../terminal/io.js';
import type { CliCall } from './options.types.js';
import { asksForScript, type Program } from './program.js';
import { rejectLine } from './reject-lines.js';
import { plainRejectLine, type Reporting, reportError } from './report-error.js';

function styleOf(line: CommandLine | undefined): Style {
  if (!line) return { format: 'text', naked: false };
  const { settings, method } = line;
  const format =
    FORMATS.find((known) => known === (settings.text('format') ?? method?.format)) ?? 'text';
  const via = settings.flag('view-result')
    ? 'viewer'
    : settings.flag('page-result')
      ? 'pager'
      : undefined;
  return { format, naked: settings.flag('naked-res'), via };
}

/** What a hook returned, or else what it was given. */
async function hooked<TValue>(returned: unknown, given: TValue): Promise<TValue> {
  const value = await returned;
  return value === undefined ? given : (value as TValue); // the hook's author keeps the type
}

class Run {
  readonly #program: Program;
  readonly #io: Io;
  readonly #interruption: Interruption;
  #line: CommandLine | undefined;
  #redact: Reporting['redact'] = (text) => text;
  #rejectLine = plainRejectLine;
  #exitCode: number | undefined;

  constructor(program: Program, io: Io) {
    this.#program = program;
    this.#io = io;
    this.#interruption = new Interruption(program.options.signal);
  }

  async toEnd(argv: readonly string[]): Promise<number> {
    try {
      await this.#start(await hooked(this.#program.options.hooks?.beforeParse?.(argv), argv));
      return this.#interruption.hasHappened ? INTERRUPTED : (this.#exitCode ?? 0);
    } catch (error) {
      return await this.#fail(error);
    } finally {
      this.#interruption.close();
    }
  }

  async #fail(error: unknown): Promise<number> {
    const { hasHappened } = this.#interruption;
    if (hasHappened && Object(error).name === 'AbortError') return INTERRUPTED;
    if (error instanceof OutputClosed) return 0;
    const showsStack = /debug|trace/.test(this.#line?.settings.text('log-level') ?? '');
    const reporting = {
      style: styleOf(this.#line),
      showsStack,
      redact: this.#redact,
      rejectLine: this.#rejectLine,
    };
    const code = await reportError(error, reporting, this.#io);
    return hasHappened ? INTERRUPTED : (this.#exitCode ?? code);
  }

  async #start(argv: readonly string[]): Promise<void> {
    if (asksForScript(this.#program, argv)) {
      const { printScript } = await import('../completion/scripts/program-script.js');
      return printScript(this.#program, argv[1], this.#io).catch(noteClosed);
    }
    const line = new CommandLine(this.#program, argv);
    this.#line = line;
    const about = await this.#about(line);
    if (about !== undefined) return write(this.#io.stdout, about).catch(noteClosed);
    line.placePositionals();
    if (line.problem) throw line.problem;
    if (line.method) return this.#callMethod(line, line.method);
    const { subcommandsText } = await import('../help/help.js');
    const list = subcommandsText(this.#program, line.named, {}).trimEnd().replace(/^/gm, '  ');
    throw new BadRequest(
      `Name a subcommand of ${[this.#program.title, ...line.named.path].join(' ')}:\n${list}`,
    );
  }

  /** The answer to an option that asks about the program. */
  async #about({ settings, named, problem }: CommandLine): Promise<string | undefined> {
    const program = this.#program;
    if (settings.flag('version')) {
      const version = program.options.version ?? program.endpoint.outline.version ?? '(no version)';
      return printable(`${program.name ?? program.endpoint.outline.name} ${version}\n`);
    }
    if (problem?.status === 404 || !(settings.flag('help') || settings.flag('subcommands')))
      return undefined;
    const { helpText, subcommandsText } = await import('../help/help.js');
    const appearance = await appearanceOf(this.#io.stdout, this.#io.env);
    if (settings.flag('help')) return helpText(program, named, appearance);
    return subcommandsText(program, named.method ? program.root : named, appearance);
  }

  async #callMethod(line: CommandLine, method: MethodManifest): Promise<void> {
    const [program, io] = [this.#program, this.#io];
    const { hooks = {}, context } = program.options;
    const environment = readEnvironment(program, line, io);
    const gathered = await gatherParams(line, [...readConfig(program, line, io), environment], io);
    if (!gathered) {
      this.#exitCode = INTERRUPTED;
      return;
    }
    this.#redact = redactor(gathered.params, line.table.fields);
    this.#rejectLine = rejectLine(line, gathered);
    const parsed = {
      method: method.fullName,
      params: gathered.params,
      options: line.settings.toObject(),
      env: io.env,
    };
    const call: CliCall = {
      ...parsed,
      params: await hooked(hooks.afterParse?.(parsed.params, parsed), parsed.params),
    };
    this.#redact = redactor(call.params, line.table.fields);

    const level = (line.settings.text('log-level') ?? 'warn') as LogLevel | 'off'; // one of its choices
    const { log, progress, clear } = createReporter(io, level, this.#redact);
    try {
      if (method.deprecated !== undefined)
        log.warn(`${method.fullName} is deprecated. ${method.deprecated}`);
      const options: CallOptions = {
        context: await context?.(call),
        signal: this.#interruption.signal,
        dryRun: line.settings.flag('dry-run'),
        log,
        progress,
        setExitCode: (code) => {
          this.#exitCode = code;
        },
      };
      const returned = await this.#interruption.during(
        () => program.endpoint.call(call.method, call.params, options),
        method.async || Boolean(method.stream),
      );
      const result = await hooked(hooks.beforeOutput?.(returned, call), returned);
      await printResult(result, method, styleOf(line), io, clear).catch(noteClosed);
      await hooks.afterOutput?.(result, call);
    } finally {
      clear();
    }
  }
}

/** A broken pipe of the method's own is a failure, but one that the output meets is not. */
class OutputClosed {}

function noteClosed(error: unknown): never {
  throw isClosedPipe(error) ? new OutputClosed() : error;
}

/** Resolves to the exit code. */
export function runProgram(program: Program, argv: readonly string[], io: Io): Promise<number> {
  return new Run(program, io).toEnd(argv);
}
