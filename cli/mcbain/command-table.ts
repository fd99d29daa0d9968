/** The commands of `mcbain`. */
import { SHELLS } from '../terminal/shells.js';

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

export type CommandName =
  | 'describe'
  | 'call'
  | 'test'
  | 'diff'
  | 'types'
  | 'serve'
  | 'work'
  | 'mcp'
  | 'compile'
  | 'bundle'
  | 'init'
  | 'completion';

export interface Command {
  readonly name: CommandName;
  /** `<required>` and `[optional]` words. */
  readonly words: string;
  readonly summary: string;
  readonly options: readonly CommandOption[];
  /** Its arguments belong to the API's own command line, and are passed on unparsed. */
  readonly isRaw?: boolean;
  /** Its argument may name a topic or a method of an API. */
  readonly takesPart?: boolean;
  /** The allowed values of its argument, if that is not an API. */
  readonly choices?: readonly string[];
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

const CALL_HEADER: CommandOption = {
  ...HEADER,
  summary: "Gives each call the header 'Name: value'.",
};

const LOG: CommandOption = {
  name: 'log',
  summary: 'Prints a line for each call; JSON, unless on a terminal.',
};
const INTERNAL: CommandOption = {
  name: 'internal',
  summary: 'Also offers the methods that are internal.',
};
const ALLOW_FILESYSTEM: CommandOption = {
  name: 'allow-filesystem',
  summary: "Lets callers name this machine's files.",
};

export const COMMANDS: readonly Command[] = [
  {
    name: 'describe',
    words: '[target]',
    takesPart: true,
    summary:
      'Prints the manual of an API, topic, method or type: MyAPI, MyAPI.Math, MyAPI.Math.add.',
    options: [
      ANY_API,
      HEADER,
      {
        name: 'format',
        value: 'format',
        summary: 'By default text, or what suits the name in --out.',
        choices: ['text', 'markdown', 'man', 'html', 'json', 'openapi', 'catalogue'],
      },
      {
        name: 'for',
        value: 'reader',
        summary: 'Shows each method as this kind of caller sees it.',
        choices: ['code', 'cli', 'http'],
      },
      { name: 'all', summary: 'Shows every method whole.' },
      { name: 'expand', summary: 'Writes named types out where they are used.' },
      { name: 'lang', value: 'language', summary: "One of the API's translations, such as fr." },
      { name: 'out', value: 'file', summary: 'Writes this file instead.' },
      { name: 'search', value: 'words', summary: 'Lists what mentions each word, names first.' },
      {
        name: 'program',
        value: 'name',
        summary: 'Shows the command lines of this runCli program.',
      },
    ],
  },
  {
    name: 'call',
    words: '<api> <method> [arguments]',
    summary: 'Calls a method. Put --help after the API or the method to see what it takes.',
    options: [ANY_API, CALL_HEADER],
    isRaw: true,
  },
  {
    name: 'test',
    words: '[target]',
    takesPart: true,
    summary: 'Runs the examples of an API, a topic or a method, and exits with 1 if one fails.',
    options: [
      ANY_API,
      CALL_HEADER,
      { name: 'all', summary: 'On a server, also runs methods that are not readonly.' },
      { name: 'context', value: 'json', summary: 'The context of each local call.' },
    ],
  },
  {
    name: 'diff',
    words: '<old> <new>',
    summary: 'Compares two manifests, APIs or servers, and exits with 1 on a breaking change.',
    options: [
      HEADER,
      { name: 'format', value: 'format', summary: 'What to print.', choices: ['text', 'json'] },
    ],
  },
  {
    name: 'types',
    words: '[api]',
    summary: "Writes a client's TypeScript types, from an API, a manifest or a server.",
    options: [
      ANY_API,
      HEADER,
      { name: 'out', value: 'file', summary: 'Writes this file, such as my-api.d.ts.' },
      { name: 'check', summary: 'Writes nothing, and exits with 1 if the file is stale.' },
    ],
  },
  {
    name: 'serve',
    words: '[api]',
    summary: 'Serves an API, or its workers on NATS, over HTTP, and prints its URL.',
    options: [
      API,
      { name: 'port', value: 'port', summary: 'By default 3000; 0 picks a free one.' },
      { name: 'host', value: 'address', summary: 'By default 127.0.0.1.' },
      { name: 'socket', value: 'file', summary: 'Listens on an owner-only Unix socket instead.' },
      { name: 'base-path', value: 'prefix', summary: 'What every path starts with, such as /api.' },
      { name: 'watch', summary: 'Restarts when a module of the API changes.' },
      LOG,
      {
        name: 'keep-alive-timeout',
        value: 'ms',
        summary: 'How long an idle connection stays open; by default 72000.',
      },
      {
        name: 'deadline',
        value: 'ms',
        summary: 'How long a gateway waits for a worker; by default 300000, and 0 is for ever.',
      },
      { name: 'cors', value: 'origin', summary: 'Lets the pages of this origin call.' },
      { name: 'cors-credentials', summary: 'Lets those pages send cookies too.' },
      { name: 'allow-host', value: 'name', summary: 'Accepts this name in the Host header.' },
      ALLOW_FILESYSTEM,
      INTERNAL,
      { name: 'json-rpc', summary: 'Also answers JSON-RPC 2.0 at /rpc.json, for batched calls.' },
      { name: 'mcp', summary: 'Also answers AI agents at /mcp, by the Model Context Protocol.' },
      { name: 'websocket', summary: 'Also takes calls over a WebSocket at /ws.' },
      { name: 'hide-docs', summary: 'Serves no reference page, manifest or OpenAPI document.' },
      { name: 'routes-only', summary: 'Serves only the declared routes, and no method by name.' },
      { name: 'static', value: 'folder', summary: 'Also serves the files in this folder.' },
      { name: 'spa', summary: 'Gives a browser index.html where nothing else is found.' },
      { name: 'compress', summary: 'Compresses replies with Brotli or gzip.' },
      { name: 'etag', summary: 'Gives the result of a GET an ETag, and answers 304 to a repeat.' },
    ],
  },
  {
    name: 'work',
    words: '[api]',
    summary: "Takes an API's calls from a NATS queue group, and prints its URL.",
    options: [
      API,
      {
        name: 'nats',
        value: 'url',
        summary: 'The broker; by default NATS_URL, or nats://127.0.0.1:4222.',
      },
      {
        name: 'only',
        value: 'names',
        summary: 'Serves only these topics and methods, such as math,orders.quote.',
      },
      {
        name: 'concurrency',
        value: 'number',
        summary: 'The calls that run at once; by default 256.',
      },
      {
        name: 'backlog',
        value: 'number',
        summary: 'The calls that may wait before one gets 503; by default 1000.',
      },
      LOG,
      ALLOW_FILESYSTEM,
      INTERNAL,
      { name: 'hide-docs', summary: 'Serves no manifest, which commands and gateways need.' },
    ],
  },
  {
    name: 'mcp',
    words: '[api]',
    summary: 'Offers an API or a server to an AI agent, as MCP tools on standard I/O.',
    options: [
      ANY_API,
      CALL_HEADER,
      {
        name: 'only',
        value: 'names',
        summary: 'Offers only these topics and methods, such as math,orders.quote.',
      },
      { name: 'readonly', summary: 'Offers only the methods that are readonly.' },
      { name: 'search', summary: 'Offers three tools for all methods: search, describe and call.' },
      {
        name: 'limit',
        value: 'name=number',
        summary: 'Where a result is cut: characters, items, stream-time (ms) or bytes.',
      },
      ALLOW_FILESYSTEM,
      INTERNAL,
    ],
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
  },
  {
    name: 'bundle',
    words: '<file>',
    summary: 'Makes one executable file of a runCli program, which needs only Node.',
    options: [{ name: 'out', value: 'file', summary: 'The file to write.' }],
  },
  {
    name: 'init',
    words: '[folder]',
    summary: 'Writes a small project with a test, and never overwrites a file.',
    options: [
      {
        name: 'template',
        value: 'kind',
        summary: 'By default library.',
        choices: ['library', 'server', 'cli'],
      },
    ],
  },
  {
    name: 'completion',
    words: '<shell>',
    summary: 'Prints the script for tab completion in bash, zsh, fish or tcsh.',
    options: [],
    choices: SHELLS,
  },
];
