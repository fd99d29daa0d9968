/** Reads the brackets in a field's name, as in `ids[]`, `point[x]` and `items[0][name]`. */

import { BadRequest } from '../../core/errors/errors.js';
import { MAX_DEPTH } from '../../core/values/limits.js';
import { DEFAULT_NESTING, tooDeep } from './parse-json.js';

/** The parameter that a field belongs to, if one has that name. */
export function paramOfField(name: string): string {
  const bracket = name.indexOf('[');
  return bracket > 0 && name.endsWith(']') ? name.slice(0, bracket) : name;
}

export const badBrackets = (param: string): BadRequest =>
  new BadRequest(
    `The fields of ${param} do not make one value. Write name[key], name[] or name[0][key].`,
  );

/** The parameter's name, and then what each pair of brackets holds. */
export function stepsOfField(name: string, maxNesting = DEFAULT_NESTING): string[] {
  const param = paramOfField(name);
  if (param === name) return [name];
  const limit = Math.min(maxNesting, MAX_DEPTH);
  const keys = name.slice(param.length + 1, -1).split('][', limit);
  if (keys.length >= limit) throw tooDeep(limit);
  if (keys.some((key) => /[[\]]/.test(key)) || keys.slice(0, -1).includes(''))
    throw badBrackets(param);
  return [param, ...keys];
}
