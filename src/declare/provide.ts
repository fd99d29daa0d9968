import { checkType, refuse } from '../errors/declaring.js';
import type { MethodBuilder } from './builder.types.js';
import { checkSpec } from './check-spec.js';
import type { AnyMethod, Draft, MethodDefinition, ParamOptions } from './method.types.js';
import { checkName } from './names.js';
import { checkParamList, withParam } from './params.js';

/** The run-time half of `MethodBuilder`, which has the types and the documentation. */
class Builder {
  readonly #draft: Draft;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  get #where(): string {
    return `Method ${this.#draft.name}`;
  }

  #with(change: Partial<Draft>): Builder {
    return new Builder({ ...this.#draft, ...change });
  }

  description(description: string): Builder {
    checkType(this.#where, 'the description', description, 'string');
    return this.#with({ description });
  }

  param(name: unknown, spec: unknown, options?: ParamOptions): Builder {
    const draft = this.#draft;
    return this.#with({ params: withParam(draft.name, draft.params, name, spec, options) });
  }

  returns(returns: unknown): Builder {
    if (this.#draft.returns) refuse(this.#where, 'the result is declared twice.');
    checkSpec(`Result of method ${this.#draft.name}`, returns);
    return this.#with({ returns });
  }

  context(): Builder {
    return this;
  }

  callback(callback: MethodDefinition['callback']): Omit<AnyMethod, '~types'> {
    const draft = this.#draft;
    checkType(this.#where, 'the callback', callback, 'function');
    checkParamList(draft.name, draft.params);
    return { name: draft.name, '~method': { ...draft, callback } };
  }
}

const BLANK: Draft = { name: '', description: undefined, params: [], returns: undefined };

/**
 * Starts the declaration of a method.
 *
 * @example
 * provide('add')
 *   .param('one', 'integer')
 *   .param('two', 'integer')
 *   .returns('integer')
 *   .callback(({ one, two }) => one + two);
 */
export function provide<TName extends string>(name: TName): MethodBuilder<TName> {
  checkName('method', name);
  // One untyped class serves every instantiation of the interface.
  return new Builder({ ...BLANK, name }) as never;
}
