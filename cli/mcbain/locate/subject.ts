/** What `mcbain describe` is asked about: an API, and a topic, method or type of it. */
import { BadRequest, NotFound } from '../../../src/core/errors/errors.js';
import { isPathIn, meaningsOf, unknownTarget } from '../../../src/describe/manual/targets.js';
import { splitTarget } from '../../../src/manifest/lookup.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { quoteWord } from '../../../src/text/shell-words.js';
import { serverUrl, shownWord } from '../../program/remote/address.js';
import { ownApiNames } from './api-names.js';
import { locateApi } from './find-api.js';
import { isSaved, loadManifest } from './load-manifest.js';
import { manifestOfApi } from './open.js';
import { type Target, targetOrOnlyApi } from './target.js';

export interface Request {
  readonly word: string | undefined;
  readonly module: string | undefined;
  readonly cwd: string;
  readonly headers: readonly string[];
  /** The manifest in the reader's language, in which a type may have another name. */
  readonly asRead?: (manifest: Manifest) => Manifest;
}

interface Opened {
  readonly manifest: Manifest;
  /** The start of a command that calls this API from the same folder. A saved manifest has none. */
  readonly command?: string;
  /** The address of its server. */
  readonly url?: string;
}

export interface Subject extends Opened {
  /** A path from the root of the API, or the name of a type. Empty for the whole API. */
  readonly target: string;
}

const MAX_CANDIDATES = 20;

function ambiguous(name: string, candidates: readonly string[]): BadRequest {
  const more = candidates.length - MAX_CANDIDATES;
  const lines = [...candidates.slice(0, MAX_CANDIDATES), ...(more > 0 ? [`and ${more} more`] : [])];
  return new BadRequest(`${name} is ambiguous. Name one of these:\n  ${lines.join('\n  ')}`);
}

async function open(located: Target, { cwd, headers }: Request): Promise<Opened> {
  const { name = '', module } = located;
  const url = module === undefined ? undefined : serverUrl(module, cwd);
  if (url || isSaved(located, cwd)) {
    const manifest = await loadManifest(located, cwd, headers);
    return url
      ? { manifest, url, command: `mcbain call ${shownWord(module ?? url)}` }
      : { manifest };
  }
  const { api, isDefault } = await locateApi(located, cwd);
  const manifest = await manifestOfApi(api);
  if (module === undefined) return { manifest, command: `mcbain call ${quoteWord(name)}` };
  // After `--api <module>`, `mcbain call` drops a word that is the API's name, even if a topic has it too.
  const needsName = !isDefault || isPathIn(manifest, manifest.name);
  const named = needsName ? `${quoteWord(isDefault ? manifest.name : name)} ` : '';
  return { manifest, command: `mcbain call ${named}--api ${shownWord(module)}` };
}

/** The word without its first name, unless that name is no API's but starts the target. */
function targetIn(manifest: Manifest, { name, module, part }: Target): string {
  const whole = [name, part].filter(Boolean).join('.');
  const isApiName = module === undefined || name === manifest.name;
  const isWhole = isApiName
    ? !isPathIn(manifest, part) && isPathIn(manifest, whole)
    : startsWithTopic(manifest, whole) || meaningsOf(manifest, whole).length > 0;
  const wanted = isWhole ? whole : part;
  const [target, ...others] = meaningsOf(manifest, wanted);
  if (target === undefined) throw unknownTarget(manifest, wanted);
  if (others.length > 0) throw ambiguous(wanted, [target, ...others]);
  return target;
}

function startsWithTopic(manifest: Manifest, target: string): boolean {
  return isPathIn(manifest, splitTarget(target, manifest.separator)[0] ?? '');
}

/** Looks in the project's own APIs for a word that does not start with the name of one. */
async function findInProject(
  wanted: string,
  request: Request,
  notAnApi: NotFound,
): Promise<Subject> {
  const { cwd, asRead = (manifest) => manifest } = request;
  const apis: (Opened & { name: string })[] = [];
  for (const name of ownApiNames(cwd))
    apis.push({ ...(await open({ name, part: '' }, request)), name });
  const [found, ...others] = apis.flatMap((api) =>
    meaningsOf(asRead(api.manifest), wanted).map((target) => ({ ...api, target })),
  );
  if (found && others.length === 0) return found;
  if (found) {
    const names = [found, ...others].map(({ name, target }) => `${name}.${target}`);
    throw ambiguous(wanted, names);
  }
  const near = apis.find(({ manifest }) => startsWithTopic(manifest, wanted));
  if (near) throw unknownTarget(near.manifest, wanted);
  if (apis.length === 0) throw notAnApi;
  const names = apis.map(({ manifest }) => manifest.name).join(' or ');
  throw new NotFound(
    `No topic, method or type of ${names} is named ${wanted}.\n${notAnApi.message}`,
    { suggestion: notAnApi.suggestion },
  );
}

export async function findSubject(request: Request): Promise<Subject> {
  const { word, module, cwd, asRead = (manifest) => manifest } = request;
  const located = targetOrOnlyApi(word, module, cwd);
  let opened: Opened;
  try {
    opened = await open(located, request);
  } catch (error) {
    if (!(error instanceof NotFound) || located.module !== undefined) throw error;
    return findInProject([located.name, located.part].filter(Boolean).join('.'), request, error);
  }
  return { ...opened, target: targetIn(asRead(opened.manifest), located) };
}
