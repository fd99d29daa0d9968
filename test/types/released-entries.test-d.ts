// The types of the other entry points in 0.1.0. Add to this file; never edit it to make it pass.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable, Writable } from 'node:stream';
import { type AnyApi, createApi, type Logger, provide, type Spec, type Topic, topic } from 'mcbain';
import type * as cli from 'mcbain/cli';
import * as client from 'mcbain/client';
import type * as complete from 'mcbain/complete';
import type * as describe from 'mcbain/describe';
import type * as discover from 'mcbain/discover';
import type * as http from 'mcbain/http';
import * as schemas from 'mcbain/schemas';
import type * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import {
  type Accepts,
  type Callable,
  type Gives,
  holds,
  type Keeps,
} from '../promises/compatible.types.js';
import type * as released from '../promises/released-manifest.types.js';

type Hash = Readonly<Record<string, unknown>>;
type Env = Readonly<Record<string, string | undefined>>;
/** Every key may be left out, or be undefined. */
type Loose<TOptions> = { [TKey in keyof TOptions]?: TOptions[TKey] | undefined };
type Item<TList> = NonNullable<TList> extends readonly (infer TItem)[] ? TItem : never;

type Subcommand = { method?: string; params?: Hash; summary?: string; hidden?: boolean };
type OptionChange = {
  name?: string;
  aliases?: readonly string[];
  summary?: string;
  value?: string;
  choices?: readonly string[];
};
type ProgramOptions = {
  name?: string;
  method?: string;
  defaultSubcommand?: string;
  subcommands?: Readonly<Record<string, Subcommand>>;
  commonOptions?: Readonly<Record<string, OptionChange | false>>;
};

const year = provide('year')
  .param('at', 'date')
  .throws('Late', { status: 409, description: 'Late.', data: 'date' })
  .callback(({ at }) => ({ at, year: 1n }));
const api = createApi({ name: 'A', topics: { T: topic({ methods: [year] }) } });

test('the manifest', () => {
  type Method = describe.MethodManifest;
  holds<Keeps<describe.Manifest, released.Manifest>>();
  holds<Keeps<describe.TopicManifest, released.TopicManifest>>();
  holds<Keeps<Method, released.MethodManifest>>();
  holds<Keeps<describe.ParamManifest, released.ParamManifest>>();
  holds<Keeps<describe.JsonSchema, released.JsonSchema>>();
  holds<Keeps<describe.JsonSchema['x-options'], released.JsonSchema['x-options']>>();
  holds<Keeps<describe.JsonSchema['x-table'], released.JsonSchema['x-table']>>();
  holds<Keeps<Item<Method['errors']>, released.ErrorManifest>>();
  holds<Keeps<Item<Method['checks']>, released.ExtraRule>>();
  holds<Keeps<Item<Method['examples']>, released.ExampleManifest>>();
  holds<Keeps<Item<Method['examples']>['error'], released.ExampleManifest['error']>>();
});

test('mcbain/describe', () => {
  type Manifest = released.Manifest;
  type Manual = Loose<{ target: string; program: ProgramOptions; command: string }>;
  type Theme = Record<'heading' | 'name' | 'label', (text: string) => string>;
  type Text = Manual & Loose<{ width: number; theme: Theme }>;
  type Man = Manual & Loose<{ date: Date }>;
  type OpenAPI = Manual & Loose<{ url: string }>;
  type Examples = Loose<{ target: string; context: object; timeout: number }>;
  type Change = { level: 'breaking' | 'review' | 'compatible'; where: string; message: string };
  type Outcome = {
    method: string;
    title: string;
    status: 'passed' | 'failed' | 'skipped';
    details: readonly string[];
  };
  holds<Accepts<describe.ManualOptions, Manual>>();
  holds<Accepts<describe.ManualOptions['program'], ProgramOptions>>();
  holds<Accepts<describe.TextOptions, Text>>();
  holds<Accepts<describe.ManOptions, Man>>();
  holds<Accepts<describe.OpenAPIOptions, OpenAPI>>();
  holds<Accepts<describe.ExampleOptions, Examples>>();
  holds<Gives<describe.Change, Change>>();
  holds<Gives<describe.ExampleOutcome, Outcome>>();
  holds<Callable<typeof describe.toManifest, [AnyApi], Manifest>>();
  holds<Callable<typeof describe.diffManifests, [Manifest, Manifest], Change[]>>();
  holds<Callable<typeof describe.runExamples, [AnyApi, Examples?], Promise<Outcome[]>>>();
  holds<Callable<typeof describe.renderText, [Manifest, Text?], string>>();
  holds<Callable<typeof describe.renderMarkdown, [Manifest, Manual?], string>>();
  holds<Callable<typeof describe.renderHtml, [Manifest, Manual?], string>>();
  holds<Callable<typeof describe.renderMan, [Manifest, Man?], string>>();
  holds<Callable<typeof describe.toOpenAPI, [Manifest, OpenAPI?], Record<string, released.Json>>>();
});

test('mcbain/discover', () => {
  holds<Callable<typeof discover.discoverTopics, [string | URL], Promise<Record<string, Topic>>>>();
});

test('mcbain/schemas', () => {
  type Path = { exists?: boolean; isFile?: boolean; isDir?: boolean };
  type Module = { name: string; args: string[]; file: string };
  type Modules = v.GenericSchema<readonly string[], Module[]>;
  type Table = {
    fields: Readonly<Record<string, Spec | { spec: Spec; description?: string }>>;
    primaryKey?: string | readonly string[];
    allowExtraFields?: boolean;
    allowUnderscoreFields?: boolean;
  };
  holds<Accepts<schemas.PathOptions, Path>>();
  holds<Accepts<schemas.TableOptions, Table>>();
  holds<Gives<schemas.ModuleName, Module>>();
  holds<Callable<typeof schemas.path, [Path?], v.GenericSchema<string>>>();
  holds<Callable<typeof schemas.unixDirname, [], v.GenericSchema<string>>>();
  holds<Callable<typeof schemas.moduleNames, [{ from: string | URL }], Modules>>();
  holds<Accepts<Parameters<typeof schemas.hashFromJson>, [Spec?]>>();

  const code = schemas.unsafeCode();
  const hash = schemas.hashFromJson({ keys: { a: 'integer' } });
  const rows: schemas.TableSchema<{ id: 'integer' }> = schemas.table({ fields: { id: 'integer' } });
  type Row = { id: number } | readonly number[] | number;
  holds<Accepts<v.InferInput<typeof code>, string | ((a: number) => void)>>();
  holds<Gives<v.InferOutput<typeof code>, (...args: unknown[]) => unknown>>();
  holds<Accepts<v.InferInput<typeof hash>, string | { a: number }>>();
  holds<Gives<v.InferOutput<typeof hash>, { a: number }>>();
  holds<Accepts<v.InferInput<typeof rows>, readonly Row[]>>();
  holds<Gives<v.InferOutput<typeof rows>, Row[]>>();
});

test('mcbain/cli', () => {
  type Call = {
    method: string;
    params: Record<string, unknown>;
    options: Readonly<Record<string, string | boolean | undefined>>;
    env: Env;
  };
  type Hooks = {
    beforeParse?: (argv: readonly string[]) => unknown;
    afterParse?: (params: Record<string, unknown>, call: Call) => unknown;
    beforeOutput?: (result: unknown, call: Call) => unknown;
    afterOutput?: (result: unknown, call: Call) => unknown;
  };
  type Options = ProgramOptions & {
    version?: string;
    context?: (call: Call) => object | Promise<object>;
    hooks?: Hooks;
    completionServer?: string | URL;
    argv?: readonly string[];
    signal?: AbortSignal;
    env?: Env;
    cwd?: string;
    stdin?: Readable;
    stdout?: Writable;
    stderr?: Writable;
  };
  type Source = AnyApi | string | URL | (() => Promise<AnyApi | { default: AnyApi }>);
  holds<Accepts<cli.Subcommand, Subcommand>>();
  holds<Accepts<cli.CommonOptionChange, OptionChange>>();
  holds<Gives<cli.CliCall, Call>>();
  holds<Accepts<cli.CliHooks, Hooks>>();
  holds<Accepts<cli.CliOptions<unknown>, Options>>();
  holds<Callable<typeof cli.runCli<Source>, [Source, Options?], Promise<number>>>();
});

test('mcbain/http', () => {
  type Limits = { body: number; nesting: number; timeout: number };
  type Options<TRequest> = {
    basePath?: string;
    context?: ((request: TRequest) => object | Promise<object>) | Hash;
    onError?: (error: unknown, request: TRequest) => unknown;
    log?: Partial<Logger>;
    docs?: boolean;
    guardDocs?: (request: TRequest) => boolean | Promise<boolean>;
    cors?: readonly string[];
    hosts?: readonly string[];
    allowFilesystem?: boolean;
    limits?: Partial<Limits>;
  };
  type Serve = Options<IncomingMessage> &
    Loose<{ port: number; host: string; socket: string }> & {
      signals?: readonly NodeJS.Signals[];
      closeTimeout?: number;
    };
  type Server = { url: string; close(): Promise<void> };
  type Handler = (request: Request) => Promise<Response>;
  type Extended = IncomingMessage & { user: string };
  type Listener = (request: Extended, response: ServerResponse) => Promise<void>;
  holds<Keeps<http.Limits, Limits>>();
  holds<Accepts<http.HttpOptions<Request>, Options<Request>>>();
  holds<Accepts<http.ServeOptions, Serve>>();
  holds<Gives<http.Server, Server>>();
  holds<Callable<typeof http.serve<AnyApi>, [AnyApi, Serve?], Promise<Server>>>();
  holds<Callable<typeof http.createHandler<AnyApi>, [AnyApi, Options<Request>?], Handler>>();
  holds<
    Callable<typeof http.createListener<AnyApi, Extended>, [AnyApi, Options<Extended>?], Listener>
  >();
});

test('mcbain/client', async () => {
  type HeadersLike = ConstructorParameters<typeof Headers>[0];
  type Options = {
    headers?: HeadersLike | (() => HeadersLike | Promise<HeadersLike>);
    fetch?: (url: string, init: RequestInit) => Response | Promise<Response>;
    timeout?: number;
    separator?: string;
  };
  type Failure = { status?: number; responseStatus?: number | undefined; cause?: unknown };
  type Code =
    | ('BadRequest' | 'NotFound' | 'Late' | 'TransportError' | 'Forbidden' | 'MethodNotAllowed')
    | ('RequestTimeout' | 'ContentTooLarge' | 'UnsupportedMediaType' | 'InternalError');
  holds<Accepts<client.ClientOptions, Options>>();
  holds<Accepts<client.ClientCallOptions, Loose<{ signal: AbortSignal; dryRun: boolean }>>>();
  holds<Accepts<Parameters<typeof client.createClient>, [string | URL, Options?]>>();
  holds<Accepts<ConstructorParameters<typeof client.TransportError>[1], Failure>>();
  holds<
    Gives<
      client.TransportError,
      client.McBainError<'TransportError'> & { responseStatus: number | undefined }
    >
  >();
  holds<Gives<client.AsJson<[Date, bigint, Set<1>, Map<1, 2>]>, [string, string, 1[], [1, 2][]]>>();

  const typed: client.Client<{ 't.year': typeof year }> = client.createClient<typeof api>('/');
  const result = await typed.call('t.year', { at: new Date() }, { dryRun: true });
  holds<Gives<typeof result, { at: string; year: string }>>();
  const { error } = await typed.safeCall('t.year', { at: new Date() });
  holds<Accepts<NonNullable<typeof error>['code'], Code>>();
  if (error?.code === 'Late') expectTypeOf(error.data).toEqualTypeOf<string>();
  await client.createClient('/').call('any.name', { any: 1 });
});

test('mcbain/complete', () => {
  type Word = { word: string; summary?: string | undefined };
  type Filter = Loose<{ onlyFolders: boolean; extensions: readonly string[] }>;
  type Answer<TWord = Word> = { words: readonly TWord[] } & Loose<{
    static: boolean;
    files: Filter;
  }>;
  type Completion = readonly (string | Word)[] | Answer<string | Word>;
  type Match = { env?: Env };
  type Files = Filter & Match & { cwd?: string };
  type Modules = Match & { from?: string | URL; namespace?: string };
  type SoFar = { options: Readonly<Record<string, string>>; positionals: readonly string[] };
  type Values = Completion | ((word: string, soFar: SoFar) => Completion | Promise<Completion>);
  type Option = { summary?: string; values?: Values | undefined };
  type Table = { options: Readonly<Record<string, Option>>; positionals?: Values };
  holds<Keeps<complete.CompletionWord, Word>>();
  holds<Accepts<complete.Completion, Completion>>();
  holds<
    Accepts<complete.Completer, (word: string, params: Hash) => Completion | Promise<Completion>>
  >();
  holds<Accepts<complete.MatchOptions, Match>>();
  holds<Accepts<complete.FileOptions, Files>>();
  holds<Accepts<complete.ModuleOptions, Modules>>();
  holds<Accepts<complete.TableOption, Option>>();
  holds<Accepts<complete.OptionsTable, Table>>();
  holds<Callable<typeof complete.completeEnv, [string, Match?], Answer>>();
  holds<Callable<typeof complete.completeFiles, [string, Files?], Answer>>();
  holds<
    Callable<typeof complete.completeList, [string, Iterable<string | Word>, Match?], Answer>
  >();
  holds<Callable<typeof complete.completeModules, [string, Modules], Answer>>();
  holds<
    Callable<typeof complete.completeOptions, [readonly string[], Table, Files?], Promise<Answer>>
  >();
});
