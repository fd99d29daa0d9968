import type { ProgramOptions } from '../../src/argv/options.types.js';
import type { RequiredKeys } from '../../src/core/dispatch/api.types.js';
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

/** A hook that returns something replaces its first argument. One that throws fails the command. */
export interface CliHooks {
  beforeParse?(argv: readonly string[]): Awaitable<unknown>;
  afterParse?(params: Record<string, unknown>, call: CliCall): Awaitable<unknown>;
  beforeOutput?(result: unknown, call: CliCall): Awaitable<unknown>;
  afterOutput?(result: unknown, call: CliCall): Awaitable<unknown>;
}

export interface CliOptions<TContext = unknown> extends ProgramOptions, Partial<Io> {
  /** By default, the API's. */
  readonly version?: string;
  /** Makes `call.context`. */
  readonly context?: (call: CliCall) => Awaitable<TContext & object>;
  readonly hooks?: CliHooks;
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
