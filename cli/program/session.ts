import type { CallOptions, LogLevel } from '../../src/core/declare/call.types.js';
import { FORMATS } from '../../src/core/declare/formats.js';
import type { Caller } from '../../src/endpoint/endpoint.types.js';
import { Secrets } from '../../src/endpoint/secrets/secrets.js';
import { ownValue } from '../../src/manifest/schema-reading.js';
import type { Translator } from '../../src/text/language/translator.js';
import { type Io, isClosedPipe } from '../terminal/io.js';
import { closerOf } from './closer.js';
import type { Undoer } from './history/undoer.js';
import type { CommandLine } from './input/command-line.js';
import { Interruption } from './interrupt.js';
import { userTranslator } from './language.js';
import type { CliCall } from './options.types.js';
import { printResult, type Shape } from './output/print-result.js';
import { createReporter, type Reporter } from './output/reporter.js';
import type { Style } from './output/style.js';
import type { Program } from './program.js';
import { plainRejectLine } from './report-error.js';

/** EPIPE on standard output, as after `| head`. Unlike a broken pipe of the method's own, it is no error. */
class OutputClosed {}

export const isOutputClosed = (error: unknown): boolean => error instanceof OutputClosed;

export function noteClosed(error: unknown): never {
  throw isClosedPipe(error) ? new OutputClosed() : error;
}

/** What the steps of one run share. Each fills in what it has learnt. */
export class Session {
  readonly program: Program;
  readonly io: Io;
  readonly interruption: Interruption;
  /** Closes what `setup` opened, if the API has one. */
  readonly close: ReturnType<typeof closerOf>;
  line: CommandLine | undefined;
  /** The method that was asked for, until the endpoint has the call. An error before then is a refusal. */
  pendingMethod: string | undefined;
  undoer: Undoer | undefined;
  readonly secrets = new Secrets();
  rejectLine = plainRejectLine;
  exitCode: number | undefined;
  /** The method has returned a stream, whether or not it is declared as one. */
  isStream = false;
  #reporter: Reporter | undefined;
  readonly #warned = new Set<string>();

  constructor(program: Program, io: Io) {
    this.program = program;
    this.io = io;
    this.close = closerOf(program.endpoint, io, this);
    this.interruption = new Interruption(program.options.signal, {
      canRollBack: program.hasHistory,
      // With something to close, a signal ends the process by `process.exit`, which the hook hears of.
      close: this.close ?? (program.options.hooks?.afterRun && (async () => {})),
    });
  }

  get logLevel(): LogLevel | 'off' {
    return (this.line?.settings.text('log-level') ?? 'warn') as LogLevel | 'off'; // one of its choices
  }

  get translator(): Translator | undefined {
    const lang = this.program.hasLang ? this.line?.settings.text('lang') : undefined;
    return userTranslator(this.program, this.io, lang);
  }

  /** One of mcbain's own messages, in the user's language. */
  translate(message: string): string {
    return this.translator?.message(message) ?? message;
  }

  get reporter(): Reporter {
    this.#reporter ??= createReporter(this.io, this.logLevel);
    return this.#reporter;
  }

  get style(): Style {
    const { settings, method } = this.line ?? {};
    const name = settings?.text('format') ?? method?.format ?? 'text';
    const format = FORMATS.find((known) => known === name) ?? 'text';
    const own = ownValue(this.program.options.formats ?? {}, name);
    const via = settings?.flag('view-result')
      ? 'viewer'
      : settings?.flag('page-result')
        ? 'pager'
        : undefined;
    return {
      format,
      own: own && { name, format: own },
      naked: settings?.flag('naked-res') ?? false,
      via,
    };
  }

  callOf(method: string, params: CliCall['params']): CliCall {
    return { method, params, options: this.line?.settings.toObject() ?? {}, env: this.io.env };
  }

  /** The options of each call that this run makes, but for its context and signal. */
  async callOptions(): Promise<Omit<CallOptions, 'context' | 'signal'> & Pick<Caller, 'secrets'>> {
    const lines = this.line?.headerLines ?? [];
    const headers =
      lines.length > 0
        ? (await import('./input/headers.js')).readHeaders(lines, this.secrets)
        : undefined;
    const { log, progress } = this.reporter;
    const setExitCode = (code: number): void => {
      this.exitCode = code;
    };
    const dryRun = this.line?.settings.flag('dry-run');
    return {
      dryRun,
      headers,
      log,
      progress,
      setExitCode,
      secrets: this.secrets,
    };
  }

  print(result: unknown, shape: Shape = {}): Promise<void> {
    return printResult(result, shape, this.style, this.io, this.reporter.clear).catch(noteClosed);
  }

  warnOfUnfinished(): void {
    for (const warning of this.undoer?.warnings() ?? []) {
      if (!this.#warned.has(warning)) this.reporter.log.warn(this.translate(warning));
      this.#warned.add(warning);
    }
  }
}
