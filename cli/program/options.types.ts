import type { Environment, Io } from '../terminal/io.js';

type Awaitable<TValue> = TValue | Promise<TValue>;

export interface Subcommand {
  /** The method that it calls. Leave it out to change the subcommand that a method already has. */
  readonly method?: string;
  /** Preset parameters, which the user's arguments may override. */
  readonly params?: Readonly<Record<string, unknown>>;
  readonly summary?: string;
  /** It works, but help and completion leave it out. */
  readonly hidden?: boolean;
}

/** A common option of your own, or what to change in a built-in one. */
export interface CommonOptionChange {
  /** What the user types, without the dashes. */
  readonly name?: string;
  readonly aliases?: readonly string[];
  readonly summary?: string;
  /** What help calls its value. A flag has none. */
  readonly value?: string;
  readonly choices?: readonly string[];
}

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

export interface CliOptions extends Partial<Io> {
  /** In help, and as PROG in `PROG.conf` and `PROG_OPT`. By default, the API's name in kebab-case. */
  readonly name?: string;
  /** By default, the API's. */
  readonly version?: string;
  /** Makes a single-command program of this method. */
  readonly method?: string;
  /** The subcommand to run when none is named. */
  readonly defaultSubcommand?: string;
  /** By name, such as `inc` or `math.inc`. */
  readonly subcommands?: Readonly<Record<string, Subcommand>>;
  /** Adds or changes an option that every subcommand takes. `false` removes a built-in one. */
  readonly commonOptions?: Readonly<Record<string, CommonOptionChange | false>>;
  /** Makes `call.context`. */
  readonly context?: (call: CliCall) => Awaitable<object>;
  readonly hooks?: CliHooks;
  /** The URL or socket of a server of this API, which completes words without the API being loaded. It needs `name`. */
  readonly completionServer?: string | URL;
  /** By default, the process's arguments. */
  readonly argv?: readonly string[];
  /** Interrupts the method, in place of Ctrl-C. */
  readonly signal?: AbortSignal;
}
