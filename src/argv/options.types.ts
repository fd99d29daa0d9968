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

/** The options that define a program's command line. */
export interface ProgramOptions {
  /** In help, and as PROG in `PROG.conf` and `PROG_OPT`. By default, the API's name in kebab-case. */
  readonly name?: string;
  /** Makes a single-command program of this method. */
  readonly method?: string;
  /** The subcommand to run when none is named. */
  readonly defaultSubcommand?: string;
  /** By name, such as `inc` or `math.inc`. */
  readonly subcommands?: Readonly<Record<string, Subcommand>>;
  /** Further values of `--format`, by name. */
  readonly formats?: Readonly<Record<string, unknown>>;
  /** Adds or changes an option that every subcommand takes. `false` removes a built-in one. */
  readonly commonOptions?: Readonly<Record<string, CommonOptionChange | false>>;
}
