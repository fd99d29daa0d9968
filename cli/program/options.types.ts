import type { ProgramOptions } from '../../src/argv/options.types.js';
import type { RequiredKeys } from '../../src/core/api/api.types.js';
import type { Environment, Io } from '../terminal/io.js';

type Awaitable<TValue> = TValue | Promise<TValue>;

/** A command line after parsing. */
export interface CliCall {
  /** The full name, such as `math.add`. */
  readonly method: string;
  /** Decoded, but not yet validated. */
  readonly params: Record<string, unknown>;
  /** The common options that were given, each under its key in `commonOptions`. */
  readonly options: Readonly<Record<string, string | boolean | undefined>>;
  readonly env: Environment;
}

/** What a format of your own is told besides the result. */
export interface FormatInfo {
  /** The full name, or undefined for the output of an option such as `--history`. */
  readonly method: string | undefined;
  /** The keys that the result declares for itself or for its rows, in order. */
  readonly columns: readonly string[];
  /** For an item of a stream, its place from 0. */
  readonly index: number | undefined;
  readonly isTerminal: boolean;
}

/** Makes the text of a result, or of each item of a stream. The text is printed unescaped. */
export type CliFormat = (result: unknown, info: FormatInfo) => Awaitable<string>;

/** A hook before the output that returns something replaces its first argument. One that throws fails the command. */
export interface CliHooks {
  beforeParse?(argv: readonly string[]): Awaitable<unknown>;
  afterParse?(params: Record<string, unknown>, call: CliCall): Awaitable<unknown>;
  beforeOutput?(result: unknown, call: CliCall): Awaitable<unknown>;
  afterOutput?(result: unknown, call: CliCall): Awaitable<unknown>;
  /** Runs last, however the run ended. If the process is made to exit, it is not awaited. */
  afterRun?(exitCode: number): Awaitable<unknown>;
}

export interface CliOptions<TContext = unknown> extends ProgramOptions, Partial<Io> {
  /** By default, the API's. */
  readonly version?: string;
  /** Makes `call.context`. */
  readonly context?: (call: CliCall) => Awaitable<TContext & object>;
  readonly hooks?: CliHooks;
  /** Further values of `--format`, by name. */
  readonly formats?: Readonly<Record<string, CliFormat>>;
  /** The URL or socket of a server of this API, which completes words without the API being loaded. It needs `name`. */
  readonly completionServer?: string | URL;
  /** By default, the process's arguments. */
  readonly argv?: readonly string[];
  /** Interrupts the method, in place of Ctrl-C. */
  readonly signal?: AbortSignal;
}

type MethodCliOptions<TContext> = Omit<
  CliOptions<TContext>,
  'method' | 'subcommands' | 'defaultSubcommand'
>;

/** The method, if it needs no context. Otherwise a text for the compiler's error to show. */
export type WithoutContext<TMethod, TContext> =
  Record<never, never> extends TContext
    ? TMethod
    : `The method needs context.${RequiredKeys<TContext> & string}. Pass the option context.`;

/** What follows a method in `runCli`. If the method needs a context, `context` is required. */
export type MethodCliArguments<TContext> =
  Record<never, never> extends TContext
    ? [options?: MethodCliOptions<TContext>]
    : [options: MethodCliOptions<TContext> & Required<Pick<CliOptions<TContext>, 'context'>>];
