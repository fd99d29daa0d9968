import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { PARAM_OPTIONS } from '../specs/read-rules.js';
import { checkSpec } from './check-spec.js';
import type { ParamDefinition, ParamOptions } from './method.types.js';
import { checkName, firstDuplicate } from './names.js';
import { checkPlace } from './places.js';

const OPTION_TYPES = {
  description: 'string',
  secret: 'boolean',
  greedy: 'boolean',
  group: 'string',
  hidden: 'boolean',
  deprecated: 'string',
  complete: 'function',
  header: 'string',
  cookie: 'string',
  query: 'boolean',
  body: 'boolean',
} as const;
const NO_OPTIONS: ParamOptions = {};

function checkOptions(where: string, options: ParamOptions): void {
  checkKeys(where, 'option', options, PARAM_OPTIONS);
  for (const name in options) {
    const value = Reflect.get(options, name);
    const type = Reflect.get(OPTION_TYPES, name);
    if (type && value !== undefined) checkType(where, name, value, type);
  }
  checkPlace(where, options);
  const { position, greedy, aliases, source } = options;
  if (position !== undefined && !(Number.isInteger(position) && position >= 0)) {
    throwDefinitionError(where, 'position must be a whole number from 0.');
  }
  if (greedy && position === undefined)
    throwDefinitionError(where, 'a greedy parameter needs a position.');
  if (source !== undefined && source !== 'stdin' && source !== 'file') {
    throwDefinitionError(where, "source must be 'stdin' or 'file'.");
  }
  if (aliases === undefined) return;
  if (!Array.isArray(aliases)) throwDefinitionError(where, 'aliases must be a list of names.');
  for (const alias of aliases) checkName('alias', alias, where);
}

/** Checks one more parameter, and returns the list with it. */
export function withParam(
  method: string,
  params: readonly ParamDefinition[],
  name: unknown,
  spec: unknown,
  options: ParamOptions = NO_OPTIONS,
): ParamDefinition[] {
  checkName('parameter', name, `method ${method}`);
  const where = `Parameter ${name} of method ${method}`;
  if (name === '__proto__' || name === '_self')
    throwDefinitionError(where, 'this name is reserved.');
  if (params.some((param) => param.name === name))
    throwDefinitionError(where, 'it is declared twice.');
  checkSpec(where, spec);
  if (options !== NO_OPTIONS) checkOptions(where, options);
  return params.toSpliced(params.length, 0, { name, spec, options }); // a spread would leave room for 16 more
}

const hasOnlyItsName = ({ options }: ParamDefinition): boolean =>
  !options.aliases && options.position === undefined;

/** Checks that the positions and aliases of a full list of parameters fit together. */
export function checkParamList(method: string, params: readonly ParamDefinition[]): void {
  if (params.every(hasOnlyItsName)) return;
  const where = `Method ${method}`;
  const taken = firstDuplicate(
    params.flatMap(({ name, options }) => [name, ...(options.aliases ?? [])]),
  );
  if (taken)
    throwDefinitionError(where, `the alias ${taken} is already the name or alias of a parameter.`);

  const positional = params
    .filter(({ options }) => options.position !== undefined)
    .sort((left, right) => Number(left.options.position) - Number(right.options.position));
  positional.forEach(({ name, options }, index) => {
    if (options.position !== index) {
      throwDefinitionError(
        where,
        `positions must count up from 0, but ${name} has ${options.position} where ${index} is next.`,
      );
    }
    if (options.greedy && index < positional.length - 1) {
      throwDefinitionError(where, `${name} is greedy, so it must have the last position.`);
    }
  });
}
