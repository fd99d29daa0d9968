import type { AnyApi, ContextOf } from '../src/core/api/api.types.js';
import { apiOfMethod } from '../src/core/api/call-method.js';
import { isApi } from '../src/core/api/create-api.js';
import { bundleHooks } from '../src/core/declare/bundling.js';
import type { AnyMethod } from '../src/core/declare/method.types.js';
import { isMethod } from '../src/core/declare/topic.js';
import { isForCaller } from '../src/core/errors/blame.js';
import { checkKeys, checkType, throwDefinitionError } from '../src/core/errors/declaring.js';
import { isUrl, propertyOf } from '../src/core/values/type-guards.js';
import type { Endpoint } from '../src/endpoint/endpoint.types.js';
import { localEndpoint } from '../src/endpoint/local.js';
import type { CliOptions, MethodCliArguments, WithoutContext } from './program/options.types.js';
import { createProgram } from './program/program.js';
import { serverUrl } from './program/remote/address.js';
import { headersIn } from './program/remote/headers.js';
import { runProgram } from './program/run.js';
import { reportFailure } from './terminal/failure.js';
import { type Io, processIo } from './terminal/io.js';
import { isCompleting } from './terminal/shells.js';

const OPTIONS = [
  ...['name', 'version', 'method', 'defaultSubcommand', 'subcommands', 'commonOptions'],
  ...[
    'context',
    'hooks',
    'completionServer',
    'argv',
    'signal',
    'env',
    'cwd',
    'stdin',
    'stdout',
    'stderr',
    'theme',
    'formats',
  ],
];
const HOOKS = ['beforeParse', 'afterParse', 'beforeOutput', 'afterOutput', 'afterRun'];

/** An API, the URL or socket of its server, or a function that loads it. */
export type ApiSource = AnyApi | string | URL | (() => Promise<AnyApi | { default: AnyApi }>);

async function open(
  source: ApiSource,
  argv: readonly string[],
  options: CliOptions,
  io: Io,
): Promise<Endpoint> {
  if (typeof source === 'string' || isUrl(source)) {
    const url =
      serverUrl(String(source), io.cwd) ??
      throwDefinitionError(
        'runCli',
        `${source} is not a URL like http://127.0.0.1:3000 or unix:/run/api.sock.`,
      );
    return (await import('./program/remote/endpoint.js')).remoteEndpoint(
      url,
      headersIn(argv, options, io),
    );
  }
  const loaded = typeof source === 'function' ? await source() : source;
  const api = [loaded, propertyOf(loaded, 'default')].find(isApi);
  const validators = bundleHooks()?.validators;
  if (api && validators) api['~api'].validators = validators;
  return localEndpoint(
    api ??
      throwDefinitionError(
        'runCli',
        'the first argument must be an API, a URL, or a function that loads an API.',
      ),
    { transport: 'cli', isTrusted: true, env: io.env },
  );
}

async function run(source: ApiSource, options: CliOptions, io: Io): Promise<number> {
  const argv = options.argv ?? process.argv.slice(2);
  if (isCompleting(argv, io.env)) {
    const { completeProgram } = await import('./completion/program.js');
    return completeProgram((words) => open(source, words, options, io), argv, options, io);
  }
  let endpoint: Endpoint;
  try {
    endpoint = await open(source, argv, options, io);
  } catch (error) {
    if (!isForCaller(error)) throw error;
    return reportFailure(error, io);
  }
  return runProgram(createProgram(endpoint, options), argv, io, async (...given) =>
    (await import('./completion/scripts/program-script.js')).printScript(...given),
  );
}

function runMethod(method: AnyMethod, options: CliOptions, io: Io): Promise<number> {
  if (options.method ?? options.subcommands ?? options.defaultSubcommand)
    throwDefinitionError(
      'runCli',
      'a program of one method has no subcommands. For method, subcommands or defaultSubcommand, pass an API.',
    );
  return run(apiOfMethod(method), { ...options, method: `main.${method.name}` }, io);
}

/** `typeof runCli<TApi>` compiles only if every overload takes that type argument. */
type Runnable = ApiSource | AnyMethod;

/**
 * Runs one method as a command-line program that is named after it, and resolves to the exit code.
 *
 * @example
 * await runCli(add); // add --one 1 --two 4
 */
export function runCli<TMethod extends Runnable>(
  method: WithoutContext<TMethod & AnyMethod, ContextOf<TMethod>>,
): Promise<number>;
/** Runs one method as a command-line program, with options such as its `context`. */
export function runCli<TMethod extends Runnable>(
  method: TMethod & AnyMethod,
  ...rest: MethodCliArguments<ContextOf<TMethod>>
): Promise<number>;
/**
 * Runs an API as a command-line program, and resolves to the exit code. Unless you pass `stdout`,
 * it also sets `process.exitCode`.
 *
 * @example
 * await runCli(api, { name: 'calc', version: '1.0.0' }); // calc math add --one 1 --two 4
 */
export function runCli<TApi extends ApiSource>(
  api: TApi,
  options?: CliOptions<ContextOf<TApi>>,
): Promise<number>;
export async function runCli(source: Runnable, options: CliOptions = {}): Promise<number> {
  checkKeys('runCli', 'option', options, OPTIONS);
  checkKeys('runCli', 'hook', options.hooks ?? {}, HOOKS);
  if (options.completionServer && !options.name)
    throwDefinitionError('runCli', 'completionServer needs a name.');
  for (const [name, format] of Object.entries(options.formats ?? {}))
    checkType('runCli', `the format ${name}`, format, 'function');
  if (options.theme !== undefined) {
    const problem = (await import('./terminal/theme.js')).themeProblem(options.theme);
    if (problem) throwDefinitionError('runCli', problem);
  }
  const instead = bundleHooks()?.runCli;
  if (instead) return instead(source);
  const io = processIo(options);
  const start = (): Promise<number> =>
    isMethod(source) ? runMethod(source, options, io) : run(source, options, io);
  const { hooks } = options;
  const code = await (hooks?.afterRun &&
  !isCompleting(options.argv ?? process.argv.slice(2), io.env)
    ? (await import('./after-run.js')).withAfterRun(start, (ended) => hooks.afterRun?.(ended), io)
    : start());
  if (!options.stdout) process.exitCode = code;
  return code;
}
