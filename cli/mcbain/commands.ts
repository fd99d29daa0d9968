/** The commands of `mcbain`. Each is loaded only when it is run. */
import type { Io } from '../terminal/io.js';

export interface CommandOption {
  readonly name: string;
  /** What its value is called. A flag has none. */
  readonly value?: string;
  readonly summary: string;
  readonly choices?: readonly string[];
}

/** A command line after parsing. */
export interface Invocation {
  readonly words: readonly string[];
  /** The last value of an option. */
  option(name: string): string | undefined;
  options(name: string): readonly string[];
  /** Whether it was given at all. */
  flag(name: string): boolean;
}

export interface Command {
  readonly name: string;
  /** `<required>` and `[optional]` words. */
  readonly words: string;
  readonly summary: string;
  readonly options: readonly CommandOption[];
  /** Its words are a program's, and are passed on unparsed. */
  readonly isRaw?: boolean;
  /** Resolves to the exit code. */
  load(): Promise<{ run(invocation: Invocation, io: Io): Promise<number> }>;
}

const API: CommandOption = {
  name: 'api',
  value: 'module',
  summary: 'The file or package that exports the API.',
};
const ANY_API: CommandOption = {
  ...API,
  summary: 'The file or package that exports the API, or the URL or socket of its server.',
};
const HEADER: CommandOption = {
  name: 'header',
  value: 'header',
  summary: "Sends 'Name: value' to the server.",
};

export const COMMANDS: readonly Command[] = [
  {
    name: 'describe',
    words: '[target]',
    summary: 'Prints the manual of an API, a topic or a method: MyAPI, MyAPI.Math, MyAPI.Math.add.',
    options: [
      ANY_API,
      HEADER,
      { name: 'format', value: 'format', summary: 'What to print.', choices: ['text', 'json'] },
    ],
    load: () => import('../commands/describe.js'),
  },
  {
    name: 'call',
    words: '<api> <method> [arguments]',
    summary: 'Calls a method. Put --help after the API or the method to see what it takes.',
    options: [ANY_API, HEADER],
    isRaw: true,
    load: () => import('../commands/call.js'),
  },
  {
    name: 'serve',
    words: '[api]',
    summary: 'Serves an API over HTTP, and prints its URL.',
    options: [
      API,
      { name: 'port', value: 'port', summary: 'By default 3000; 0 picks a free one.' },
      { name: 'host', value: 'address', summary: 'By default 127.0.0.1.' },
      { name: 'socket', value: 'file', summary: 'Listens on an owner-only Unix socket instead.' },
      { name: 'cors', value: 'origin', summary: 'Lets the pages of this origin call.' },
      { name: 'allow-host', value: 'name', summary: 'Accepts this name in the Host header.' },
      { name: 'allow-filesystem', summary: "Lets callers name this machine's files." },
      { name: 'hide-docs', summary: 'Serves no reference page, manifest or OpenAPI document.' },
    ],
    load: () => import('../commands/serve.js'),
  },
  {
    name: 'compile',
    words: '[api]',
    summary: "Writes an API's validators as an ES module, for createApi({ validators }).",
    options: [
      API,
      { name: 'out', value: 'file', summary: 'The module to write.' },
      { name: 'check', summary: 'Writes nothing, and exits with 1 if the module is stale.' },
    ],
    load: () => import('../commands/compile.js'),
  },
];
