/** What an agent is offered. This file is light, so that a server can check it before the rest loads. */
import { checkKeys, checkType, throwDefinitionError } from '../../core/errors/declaring.js';
import { methodsByToolName } from '../../describe/tools/names.js';
import type { Offer } from '../../endpoint/offer.js';
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest } from '../../manifest/manifest.types.js';

/** A result past one of these is cut, with a note that says so. */
export interface ResultLimits {
  /** The characters of a result's text. The default is 50,000. */
  readonly characters: number;
  /** The items of a stream. The default is 1,000. */
  readonly items: number;
  /** The milliseconds for which a stream is read. The default is 30,000. */
  readonly streamTime: number;
  /** The bytes of a file. The default is 4 MiB. */
  readonly bytes: number;
}

export interface ToolOptions extends Offer {
  /** Offers the three tools `search`, `describe` and `call`, instead of one for each method. */
  readonly search?: boolean | undefined;
  readonly resultLimits?: Partial<ResultLimits> | undefined;
}

export const TOOL_OPTIONS = ['only', 'readonly', 'internal', 'search', 'resultLimits'];

const DEFAULTS: ResultLimits = {
  characters: 50_000,
  items: 1000,
  streamTime: 30_000,
  bytes: 2 ** 22,
};
/** Its base64 still fits in a string. */
const HIGHEST = 2 ** 28;

export function resultLimitsOf({ resultLimits = {} }: ToolOptions): ResultLimits {
  const given = Object.entries(resultLimits).filter(([, value]) => value !== undefined);
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

export function checkToolOptions(where: string, options: ToolOptions): void {
  const { readonly = false, internal = false, search = false, resultLimits = {} } = options;
  checkType(where, 'readonly', readonly, 'boolean');
  checkType(where, 'internal', internal, 'boolean');
  checkType(where, 'search', search, 'boolean');
  checkKeys(where, 'limit', resultLimits, Object.keys(DEFAULTS));
  for (const [name, value] of Object.entries(resultLimitsOf(options)))
    if (!Number.isInteger(value) || value < 1 || value > HIGHEST)
      throwDefinitionError(where, `the limit ${name} must be a whole number from 1 to ${HIGHEST}.`);
}

/** Throws unless the methods on offer can be tools. */
export function checkOffer(offered: Manifest, { readonly, search }: ToolOptions): void {
  if (readonly && allMethods(offered).length === 0)
    throwDefinitionError(
      `API ${offered.name}`,
      'nothing is left to offer. Mark the methods that change nothing with .readonly().',
    );
  if (!search) methodsByToolName(offered);
}
