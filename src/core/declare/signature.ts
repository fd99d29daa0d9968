import { checkType, throwDefinitionError } from '../errors/declaring.js';
import type { Draft, ParamOptions, SignatureDefinition } from './method.types.js';
import { checkName, firstDuplicate } from './names.js';
import { checkParamList, withParam } from './params.js';

/** Implements `SignatureBuilder`. */
class Builder {
  readonly #method: string;
  readonly definition: SignatureDefinition;

  constructor(method: string, definition: SignatureDefinition) {
    this.#method = method;
    this.definition = definition;
  }

  param(name: unknown, spec: unknown, options?: ParamOptions): Builder {
    const params = withParam(this.#method, this.definition.params, name, spec, options);
    return new Builder(this.#method, { ...this.definition, params });
  }

  set(name: unknown, value: SignatureDefinition['set'][string]): Builder {
    const where = `Method ${this.#method}`;
    checkName('parameter', name, `method ${this.#method}`);
    if (name === '__proto__' || name === '_self')
      throwDefinitionError(where, `the name ${name} is reserved.`);
    if (
      value !== null &&
      !['string', 'boolean'].includes(typeof value) &&
      !Number.isFinite(value)
    ) {
      throwDefinitionError(
        where,
        `${name} can be set only to a string, a number, a boolean or null.`,
      );
    }
    const set = { ...this.definition.set, [name]: value };
    return new Builder(this.#method, { ...this.definition, set });
  }
}

export function declareSignature(
  method: string,
  declare: (builder: unknown) => unknown,
): SignatureDefinition {
  checkType(`Method ${method}`, 'a signature', declare, 'function');
  const built = declare(new Builder(method, { params: [], set: {} }));
  if (built instanceof Builder) return built.definition;
  throwDefinitionError(
    `Method ${method}`,
    'a signature must return its builder, as in (s) => s.param(…).',
  );
}

/** Checks that the signatures, the common parameters and the relations fit together. */
export function checkSignatures({ name: method, params, signatures, relations }: Draft): void {
  if (signatures.length === 0) checkParamList(method, params);
  if (signatures.length + relations.length === 0) return;
  const where = `Method ${method}`;
  const known = new Set(
    [params, ...signatures.map((one) => one.params)].flat().map(({ name }) => name),
  );
  for (const signature of signatures) {
    const all = [...params, ...signature.params];
    const twice =
      firstDuplicate(all.map(({ name }) => name)) ??
      Object.keys(signature.set).find((name) => known.has(name));
    if (twice)
      throwDefinitionError(
        where,
        `a signature declares or sets ${twice}, which is already a parameter.`,
      );
    checkParamList(method, all);
  }
  for (const { rule, names } of relations) {
    const undeclared = names.find((name) => !known.has(name));
    if (undeclared !== undefined)
      throwDefinitionError(where, `${rule} names ${undeclared}, which is not a parameter.`);
    if (new Set(names).size < 2)
      throwDefinitionError(where, `${rule} needs two or more different parameters.`);
  }
}
