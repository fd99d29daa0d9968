import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { TYPE_TESTS } from '../specs/rule-table.js';
import type { Relation } from '../validate/relations.js';
import { MAX_TIMER_MS } from '../values/promises.js';
import { isAsyncFunction } from '../values/type-guards.js';
import type { BaseBuilder } from './base.types.js';
import type { MethodBuilder } from './builder.types.js';
import { checkSpec } from './check-spec.js';
import { declareError } from './declared-error.js';
import { checkDeprecationDates, type DeprecationDates } from './deprecation.js';
import { BLANK, revised } from './draft.js';
import { checkExample } from './example.js';
import { FORMATS, type Format } from './formats.js';
import type {
  AnyMethod,
  Draft,
  ErrorOptions,
  Example,
  MethodDefinition,
  ParamOptions,
  ResultOptions,
} from './method.types.js';
import type { AnyMiddleware } from './middleware.types.js';
import { checkName, UNNAMED, type Unnamed } from './names.js';
import { withObjectParams } from './object-params.js';
import { withParam } from './params.js';
import { checkRoutes, declareRoute } from './route.js';
import type { RouteOptions } from './route.types.js';
import { checkSignatures, declareSignature } from './signature.js';

/** The name in a base's messages. No method can have it. */
const BASE = '(base)';

/** The name among the arguments of `provide`. An explicit `undefined` is a mistake. */
function nameIn(given: readonly unknown[]): string {
  if (given.length === 0) return UNNAMED;
  const [name] = given;
  checkName('method', name);
  return name;
}

/** Implements `MethodBuilder` and `BaseBuilder`, which have the types and the documentation. */
class Builder {
  readonly #draft: Draft;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  #where(): string {
    return `Method ${this.#draft.name}`;
  }

  #with(change: Partial<Draft>): Builder {
    return new Builder(revised(this.#draft, change));
  }

  description(description: string): Builder {
    checkType(this.#where(), 'the description', description, 'string');
    return this.#with({ description });
  }

  param(name: unknown, spec: unknown, options?: ParamOptions): Builder {
    const draft = this.#draft;
    return this.#with({ params: withParam(draft.name, draft.params, name, spec, options) });
  }

  params(spec: unknown, options?: Readonly<Record<string, ParamOptions>>): Builder {
    return this.#with(withObjectParams(this.#draft, spec, options));
  }

  signature(declare: (builder: unknown) => unknown): Builder {
    const { name, signatures } = this.#draft;
    return this.#with({ signatures: [...signatures, declareSignature(name, declare)] });
  }

  check(check: (params: unknown) => boolean, message: string): Builder {
    checkType(this.#where(), 'a check', check, 'function');
    checkType(this.#where(), 'the message of a check', message, 'string');
    if (isAsyncFunction(check)) throwDefinitionError(this.#where(), 'a check must be synchronous.');
    return this.#with({ checks: [...this.#draft.checks, { check, message }] });
  }

  #relate(rule: Relation['rule'], names: string[]): Builder {
    return this.#with({ relations: [...this.#draft.relations, { rule, names }] });
  }

  exclusive(...names: string[]): Builder {
    return this.#relate('exclusive', names);
  }

  together(...names: string[]): Builder {
    return this.#relate('together', names);
  }

  atLeastOne(...names: string[]): Builder {
    return this.#relate('at_least_one', names);
  }

  returns(returns: unknown, options?: ResultOptions): Builder {
    if (this.#draft.returns) throwDefinitionError(this.#where(), 'the result is declared twice.');
    const where = `Result of method ${this.#draft.name}`;
    checkSpec(where, returns);
    if (options === undefined) return this.#with({ returns });
    checkKeys(where, 'option', options, ['description']);
    const { description } = options;
    if (description !== undefined) checkType(where, 'description', description, 'string');
    return this.#with({ returns, resultDescription: description });
  }

  throws(code: unknown, options: ErrorOptions): Builder {
    const draft = this.#draft;
    return this.#with({
      errors: [...draft.errors, declareError(`method ${draft.name}`, draft.errors, code, options)],
    });
  }

  context(): Builder {
    return this;
  }

  use(middleware: AnyMiddleware): Builder {
    checkType(this.#where(), 'middleware', middleware, 'function');
    return this.#with({ use: [...this.#draft.use, middleware] });
  }

  guard(guard: AnyMiddleware): Builder {
    checkType(this.#where(), 'a guard', guard, 'function');
    const after = this.#draft;
    return this.#with({ guards: { layers: [...(after.guards?.layers ?? []), guard], after } });
  }

  timeout(timeout: number): Builder {
    if (!(typeof timeout === 'number' && timeout > 0 && timeout <= MAX_TIMER_MS))
      throwDefinitionError(
        this.#where(),
        `a timeout is a number of milliseconds above 0, and at most ${MAX_TIMER_MS}.`,
      );
    return this.#with({ timeout });
  }

  internal(): Builder {
    return this.#with({ internal: true });
  }

  metaType(): Builder {
    return this;
  }

  route(route: string, options?: RouteOptions): Builder {
    const { name, routes, readonly } = this.#draft;
    const added = declareRoute(name, route, options);
    return this.#with({
      routes: [...routes, added],
      readonly: readonly || added.verb === 'GET' || added.verb === 'HEAD',
    });
  }

  readonly(): Builder {
    return this.#with({ readonly: true });
  }

  dryRun(): Builder {
    return this.#with({ dryRun: true });
  }

  undoable(): Builder {
    return this.#with({ undoable: true });
  }

  deprecated(deprecated: string, dates: DeprecationDates = {}): Builder {
    checkType(this.#where(), 'the advice of deprecated()', deprecated, 'string');
    checkDeprecationDates(this.#where(), dates);
    return this.#with({ deprecated, deprecationDates: { ...dates } });
  }

  format(format: Format): Builder {
    if (!FORMATS.includes(format))
      throwDefinitionError(this.#where(), `the format must be one of ${FORMATS.join(', ')}.`);
    return this.#with({ format });
  }

  example(example: Example): Builder {
    checkExample(this.#draft.name, example);
    return this.#with({ examples: [...this.#draft.examples, example] });
  }

  tags(...tags: string[]): Builder {
    for (const tag of tags) checkType(this.#where(), 'a tag', tag, 'string');
    return this.#with({ tags: [...new Set([...this.#draft.tags, ...tags])] });
  }

  meta(meta: Draft['meta']): Builder {
    if (!TYPE_TESTS.hash(meta)) throwDefinitionError(this.#where(), 'meta must be an object.');
    return this.#with({ meta: { ...this.#draft.meta, ...meta } });
  }

  provide(...given: unknown[]): Builder {
    if (this.#draft.name !== BASE)
      throwDefinitionError(
        this.#where(),
        'it already has a name. Start a shared chain with provide.base().',
      );
    return this.#with({ name: nameIn(given) });
  }

  callback(callback: MethodDefinition['callback']): Omit<AnyMethod, '~types'> {
    const draft = this.#draft;
    if (draft.name === BASE)
      throwDefinitionError(
        'provide.base()',
        'a base has no callback. Start a method from it with .provide(name).',
      );
    checkType(this.#where(), 'the callback', callback, 'function');
    if (draft.routes.length > 0) checkRoutes(draft);
    if (draft.readonly && draft.undoable)
      throwDefinitionError(this.#where(), 'it cannot be both readonly and undoable.');
    checkSignatures(draft);
    return { name: draft.name, '~method': revised(draft, { callback }) };
  }
}

/**
 * Starts the declaration of a method. Without a name, it is named by its key in a topic's `methods`.
 *
 * @example
 * provide('add')
 *   .param('one', 'integer')
 *   .param('two', 'integer')
 *   .returns('integer')
 *   .callback(({ one, two }) => one + two);
 */
export function provide(): MethodBuilder<Unnamed>;
/** Starts the declaration of a method with this name. */
export function provide<TName extends string>(name: TName): MethodBuilder<TName>;
export function provide(...given: unknown[]): unknown {
  // One untyped class serves every instantiation of the interface.
  return new Builder(revised(BLANK, { name: nameIn(given) }));
}

/**
 * Starts a chain without a name, which holds what several methods share.
 *
 * @example
 * export const member = provide.base().context<{ db: Db }>().use(signedIn);
 * const rename = member.provide('rename').param('title', 'string').callback(…);
 */
provide.base = (): BaseBuilder => new Builder(revised(BLANK, { name: BASE })) as never;
