/** One suggestion for a word being typed. One that ends in `/`, `=` or `.` gets no space after it. */
export interface CompletionWord {
  readonly word: string;
  readonly summary?: string | undefined;
}

/** Which files to suggest. */
export interface FileFilter {
  readonly onlyFolders?: boolean | undefined;
  /** Such as `['.json']`. Folders are suggested too, since they lead to files. */
  readonly extensions?: readonly string[] | undefined;
}

export interface Answer<TWord = CompletionWord> {
  readonly words: readonly TWord[];
  /** Promises that the words never change, so that a completion script may embed them. */
  readonly static?: boolean | undefined;
  /** In place of the words, the files on the user's machine. `completeFiles` sets it. */
  readonly files?: FileFilter | undefined;
}

/** What a completer returns. */
export type Completion = readonly (string | CompletionWord)[] | Answer<string | CompletionWord>;

/** Suggests values. Those that do not match the word are dropped, so it may return them all. */
export type Completer = (
  word: string,
  paramsSoFar: Readonly<Record<string, unknown>>,
) => Completion | Promise<Completion>;

/** A request for completions, from a command line or over HTTP. */
export interface Question {
  /** The full name. */
  readonly method: string;
  /** The parameter, and the nested keys under it. */
  readonly keys: readonly string[];
  readonly word: string;
  readonly params: Readonly<Record<string, unknown>>;
}
