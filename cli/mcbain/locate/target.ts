import type { AnyApi } from '../../../src/core/api/api.types.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { serverUrl } from '../../program/remote/address.js';
import { apiNames, ownApiNames } from './api-names.js';
import { findApi, isPath } from './find-api.js';

/** What a word like `MyAPI.Math.add` and the `--api` option ask for. */
export interface Target {
  readonly name?: string | undefined;
  readonly module?: string | undefined;
  /** The topic or method, such as `Math.add`. Empty for the whole API. */
  readonly part: string;
}

export function parseTarget(
  word: string | undefined,
  module: string | undefined,
  cwd: string,
): Target {
  if (word === undefined) {
    if (module === undefined)
      throw new BadRequest('Name an API, such as MyAPI, or give --api <file, package or URL>.');
    return { module, part: '' };
  }
  if (module === undefined && (isPath(word) || serverUrl(word, cwd)))
    return { module: word, part: '' };
  if (/^[\w.-]+:\d+(\/|$)/.test(word)) throw new BadRequest(`For a server, write http://${word}.`);
  const [name = '', ...parts] = word.replace(/\.$/, '').split(/::|\./); // completion leaves a dot
  if ([name, ...parts].includes('')) throw new BadRequest(`Illegal namespace ${word}`);
  return { name, module, part: parts.join('.') };
}

/** The target that a command was given, or else the project's only API. */
export function targetOrOnlyApi(
  word: string | undefined,
  module: string | undefined,
  cwd: string,
): Target {
  if ((word ?? module) !== undefined) return parseTarget(word, module, cwd);
  const [name, ...others] = ownApiNames(cwd);
  if (name !== undefined && others.length === 0) return { name, part: '' };
  const known = apiNames(cwd);
  const choice = known.length > 0 ? ` (${known.join(', ')})` : ', such as MyAPI';
  throw new BadRequest(`Name an API${choice}, or give --api <file, package or URL>.`);
}

/** With `--api`, the name of the API may be left out, and the first word is then a topic. */
export function partOf({ name, module, part }: Target, manifest: Manifest): string {
  const isTopic =
    module !== undefined &&
    name !== manifest.name &&
    manifest.topics.some((topic) => topic.key === name || topic.name === name);
  return isTopic ? [name, part].filter(Boolean).join('.') : part;
}

/** For a command that needs the code of an API, and all of it. */
export function findWholeApi(
  word: string | undefined,
  module: string | undefined,
  cwd: string,
): Promise<AnyApi> {
  const target = targetOrOnlyApi(word, module, cwd);
  if (target.part) throw new BadRequest(`Name a whole API, such as ${target.name}.`);
  if (serverUrl(target.module ?? '', cwd))
    throw new BadRequest("This command needs the API's module, not a server.");
  return findApi(target, cwd);
}
