/** The options `header`, `cookie`, `query` and `body`: the place in a request that a route takes a parameter from. */
import { throwDefinitionError } from '../errors/declaring.js';
import type { ParamDefinition, ParamOptions } from './method.types.js';
import { HTTP_TOKEN } from './names.js';

export const PLACES = ['header', 'cookie', 'query', 'body'] as const;

export type Place = (typeof PLACES)[number];

type Placed = Pick<ParamOptions, Place>;

/** Takes a parameter's options, or its manifest. Undefined for an ordinary parameter. */
export function placeOf(param: Placed): Place | undefined {
  return PLACES.find((place) => param[place]);
}

export function checkPlace(where: string, options: Placed): void {
  for (const place of ['header', 'cookie'] as const) {
    const name = options[place];
    if (name !== undefined && !HTTP_TOKEN.test(name))
      throwDefinitionError(where, `${JSON.stringify(name)} cannot be the name of a ${place}.`);
  }
  const [first, second] = PLACES.filter((place) => options[place]);
  if (second)
    throwDefinitionError(where, `it cannot come from both the ${first} and the ${second}.`);
}

/** The part of a request that a parameter takes, in words. Header names have no case. */
function partOf({ name, options }: ParamDefinition): string | undefined {
  if (options.header) return `the header ${options.header.toLowerCase()}`;
  if (options.cookie) return `the cookie ${options.cookie}`;
  if (options.query) return `the query's ${name}`;
  return options.body ? 'the body' : undefined;
}

/** Checks that parameters and places pair up one to one. Signatures may repeat a name. */
export function checkPlaces(method: string, params: readonly ParamDefinition[]): void {
  const where = `Method ${method}`;
  const parts = new Map<string, string | undefined>();
  const takers = new Map<string, string>();
  for (const param of params) {
    const { name } = param;
    const part = partOf(param);
    if (parts.has(name) && parts.get(name) !== part)
      throwDefinitionError(where, `${name} must come from the same place in every signature.`);
    parts.set(name, part);
    if (part === undefined) continue;
    const taker = takers.get(part) ?? name;
    if (taker !== name) throwDefinitionError(where, `${taker} and ${name} both take ${part}.`);
    takers.set(part, name);
  }
}
