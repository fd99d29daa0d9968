/** Completion for a `runCli` program. */

import type { Endpoint } from '../../src/endpoint/endpoint.types.js';
import { translateProgram, userTranslator } from '../program/language.js';
import type { CliOptions } from '../program/options.types.js';
import { createProgram } from '../program/program.js';
import { serverUrl } from '../program/remote/address.js';
import { headersIn } from '../program/remote/headers.js';
import type { Io } from '../terminal/io.js';
import { respond } from './respond.js';
import { suggest } from './suggest.js';

/** The timeout for fetching the manifest, after which the API is loaded locally. */
const SERVER_TIMEOUT_MS = 1000;

async function serverOf(
  options: CliOptions,
  before: readonly string[],
  io: Io,
): Promise<Endpoint | undefined> {
  const url = options.completionServer && serverUrl(String(options.completionServer), io.cwd);
  if (!url) return undefined;
  const { remoteEndpoint } = await import('../program/remote/endpoint.js');
  // The program itself stays local, and keeps the options of a local one.
  return remoteEndpoint(url, headersIn(before, options, io), SERVER_TIMEOUT_MS).then(
    (endpoint) => ({ ...endpoint, isRemote: false }),
    () => undefined,
  );
}

/** `open` loads the API, given the arguments. */
export function completeProgram(
  open: (argv: readonly string[]) => Promise<Endpoint>,
  argv: readonly string[],
  options: CliOptions,
  io: Io,
): Promise<number> {
  const suggestions = async (
    before: readonly string[],
    word: string,
  ): ReturnType<typeof suggest> => {
    const endpoint = (await serverOf(options, before, io)) ?? (await open(before));
    const program = createProgram(endpoint, options);
    return suggest(translateProgram(program, userTranslator(program, io)), before, word, io);
  };
  return respond(argv, io, suggestions, !options.stdout);
}
