import { apiOfMethod } from '../src/core/api/call-method.js';
import type { AnyMethod } from '../src/core/declare/method.types.js';
import { isMethod } from '../src/core/declare/topic.js';
import { throwDefinitionError } from '../src/core/errors/declaring.js';
import { BadRequest } from '../src/core/errors/errors.js';
import { propertyOf } from '../src/core/values/type-guards.js';
import { Failure } from '../src/endpoint/errors/problems.js';
import { localEndpoint } from '../src/endpoint/local.js';
import { CommandLine } from './program/input/command-line.js';
import { gatherParams } from './program/input/gather.js';
import { createProgram } from './program/program.js';
import { type Io, processIo } from './terminal/io.js';

/** The method's parameters and their checks, with a callback that returns them. */
function echoOf(method: AnyMethod): AnyMethod {
  const callback = (params: unknown): unknown => ({ params });
  const definition = { ...method['~method'], use: [], returns: undefined, undoable: false };
  return { ...method, '~method': { ...definition, callback } };
}

/**
 * Reads a command line as `runCli` does, and resolves to the validated parameters. It rejects with a
 * `BadRequest`. It calls neither the method nor its middleware, and knows no common option.
 *
 * @example
 * await parseArgs(add, ['--one', '1', '--two', '4']); // { one: 1, two: 4 }
 */
export async function parseArgs<TMethod extends AnyMethod>(
  method: TMethod,
  argv: readonly string[] = process.argv.slice(2),
  options: Partial<Pick<Io, 'env' | 'cwd' | 'stdin' | 'stderr'>> = {},
): Promise<TMethod['~types']['validated']> {
  if (!isMethod(method))
    throwDefinitionError(
      'parseArgs',
      'the first argument must be a method. End provide() with .callback().',
    );
  const io = processIo(options);
  const name = `main.${method.name}`;
  const endpoint = localEndpoint(apiOfMethod(echoOf(method)), {
    transport: 'cli',
    isTrusted: true,
    env: io.env,
  });
  const program = { ...createProgram(endpoint, { method: name }), common: [] };
  const line = new CommandLine(program, argv);
  line.placePositionals();
  if (line.problem) throw line.problem;
  const gathered = await gatherParams(program, line, [], io);
  if (!gathered) throw new BadRequest('The prompt for a secret was cancelled.');
  let params: unknown;
  const outcome = await endpoint.invoke({
    method: name,
    input: gathered.input,
    deliver(result) {
      params = propertyOf(result, 'params');
    },
  });
  if (outcome instanceof Failure) throw outcome.loggedError();
  return params;
}
