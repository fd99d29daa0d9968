/** Compares two JSON Schemas recursively, for changes to the values that they accept. */
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { ownValue, resolve, restOf, typeOf } from '../../manifest/schema-reading.js';
import { showValue } from '../manual/constraints.js';
import { constraints, typeName } from '../manual/facts.js';
import { constraintDrifts, type Drift, isSame } from './constraints.js';
import { counterpartFinder } from './counterparts.js';
import { isSubtype, type Shape, Shapes, tagOf } from './shapes.js';

export interface Delta {
  /** The keys that lead to it, joined by dots. `*` stands for any element or key. */
  readonly path: string;
  /** How many keys those are. */
  readonly depth: number;
  /** A `removed` key is a breaking change in both input and output. An `added` one is in neither. */
  readonly effect: Drift | 'removed' | 'added';
  readonly text: string;
  /** The same for one change that several paths lead to. */
  readonly origin: symbol;
}

const ANY: JsonSchema = {};
const NEVER: JsonSchema = { not: {} };

const delta = (effect: Delta['effect'], text: string): Delta => ({
  path: '',
  depth: 0,
  effect,
  text,
  origin: Symbol(),
});
const prefixPaths = (key: string, deltas: readonly Delta[]): Delta[] =>
  deltas.map((one) => ({
    ...one,
    path: one.depth > 0 ? `${key}.${one.path}` : key,
    depth: one.depth + 1,
  }));
const describeShape = ({ schema, root }: Shape): string =>
  [typeName(schema, root).text, ...constraints(schema, root)].join(', ');

/** A change inside a shared schema is reported under this many of the paths that lead to it. */
const MAX_PATHS = 2;

function withFewPaths(deltas: readonly Delta[]): Delta[] {
  const counts = new Map<symbol, number>();
  return deltas.filter(({ origin }) => {
    const count = counts.get(origin) ?? 0;
    counts.set(origin, count + 1);
    return count < MAX_PATHS;
  });
}

/** Options of a union, or parts of an intersection, may report the same thing. Keys never do. */
const withoutRepeats = (deltas: readonly Delta[]): Delta[] => [
  ...new Map(deltas.map((one) => [`${one.effect} ${one.path}\n${one.text}`, one])).values(),
];

function constraintDeltas(drifts: readonly Drift[], before: Shape, after: Shape): Delta[] {
  if (drifts.length === 0) return [];
  const [was, now] = [describeShape(before), describeShape(after)];
  const text =
    was === now ? 'has a changed check or transformation' : `was (${was}) and is now (${now})`;
  return [...new Set(drifts)].map((drift) => delta(drift, text));
}

/** Reports an option of a union that has no counterpart in the other version. */
function unmatchedOption(shape: Shape, drift: Drift): Delta[] {
  const keys = Object.entries(shape.schema.properties ?? {}).map(([key, schema]) => {
    const tag = tagOf(schema);
    return tag === undefined ? key : `${key} = ${showValue(tag)}`;
  });
  const words = `${describeShape(shape)}${keys.length > 0 ? ` with ${keys.join(', ')}` : ''}`;
  return [delta(drift, `${drift === 'narrowed' ? 'can no longer' : 'can now'} be (${words})`)];
}

function defaultOf(schema: JsonSchema): string {
  if (schema.default !== undefined) return showValue(schema.default);
  return schema['x-default'] ?? schema['x-default-number'] ?? 'none';
}

const hasNonFiniteDefault = (schema: JsonSchema): boolean => 'x-default-number' in schema;

function defaultDeltas(before: JsonSchema, after: JsonSchema): Delta[] {
  const [was, now] = [defaultOf(before), defaultOf(after)];
  // A default that has become secret cannot be compared, and must not be printed.
  if (was === now || (before.default !== undefined && after['x-default'] === 'secret')) return [];
  // Earlier releases saved a number that JSON lacks as null.
  if ([was, now].includes('null') && [before, after].some(hasNonFiniteDefault)) return [];
  return [
    was === 'none'
      ? delta('added', `now has the default ${now}`)
      : delta('unsure', `had the default ${was}, and now has ${now}`),
  ];
}

/** The schema of a tuple's further elements, or of an object's undeclared keys. */
function restSchema(schema: JsonSchema): JsonSchema {
  return (
    restOf(schema) ??
    ((schema.type === 'array' ? schema.items : schema.additionalProperties) === false ? NEVER : ANY)
  );
}

export class Comparison {
  readonly #isInput: boolean;
  readonly #cache = new Map<Shape, Map<Shape, Delta[]>>();
  readonly #shapes = new Shapes();

  constructor(side: 'input' | 'output') {
    this.#isInput = side === 'input';
  }

  /** Compares two schemas, including their defaults. */
  values(before: Shape, after: Shape): Delta[] {
    const shapes = this.#shapes;
    if (shapes.idOf(before) === shapes.idOf(after)) return [];
    return [
      ...this.unions(shapes.membersOf(before), shapes.membersOf(after)),
      ...defaultDeltas(resolve(before.schema, before.root), resolve(after.schema, after.root)),
    ];
  }

  /** Compares each old option with its closest new option, and each new option with its closest old one. */
  unions(olds: readonly Shape[], news: readonly Shape[]): Delta[] {
    const isOnly = olds.length === 1 && news.length === 1;
    const judge = (
      shapes: readonly Shape[],
      others: readonly Shape[],
      drift: 'narrowed' | 'widened',
    ): Delta[] => {
      const unchanged = new Set(others.map((other) => this.#shapes.idOf(other)));
      const counterpartsOf = isOnly ? (): readonly Shape[] => others : counterpartFinder(others);
      return shapes.flatMap((shape) => {
        if (unchanged.has(this.#shapes.idOf(shape))) return [];
        const counts = (one: Delta): boolean =>
          one.effect !== (drift === 'narrowed' ? 'widened' : 'narrowed');
        const weight = (deltas: Delta[]): number =>
          deltas.reduce(
            (sum, { effect }) => sum + (effect === 'added' ? 1 : effect === 'unsure' ? 1e3 : 1e6),
            0,
          );
        const [best] = counterpartsOf(shape)
          .map((other) =>
            (drift === 'narrowed'
              ? this.#compareOnce(shape, other)
              : this.#compareOnce(other, shape)
            ).filter(counts),
          )
          .sort((left, right) => weight(left) - weight(right));
        if (!best) return unmatchedOption(shape, drift);
        if ((drift === 'narrowed') === this.#isInput) return best;
        // Added and removed keys are reported by the other pass: old to new for input, new to old for output.
        const isOther =
          !isOnly &&
          this.#isInput &&
          best.some(({ effect, depth }) => effect === 'removed' && depth === 1);
        return isOther
          ? unmatchedOption(shape, drift)
          : best.filter(({ effect }) => effect === drift);
      });
    };
    const all = [...judge(olds, news, 'narrowed'), ...judge(news, olds, 'widened')];
    return withFewPaths(isOnly ? all : withoutRepeats(all));
  }

  #compareOnce(before: Shape, after: Shape): Delta[] {
    const row = this.#cache.get(before) ?? new Map<Shape, Delta[]>();
    this.#cache.set(before, row);
    if (!row.has(after)) {
      row.set(after, []); // ends the recursion of a schema that refers to itself
      row.set(after, this.#compare(before, after));
    }
    return row.get(after) ?? [];
  }

  #compare(before: Shape, after: Shape): Delta[] {
    const [was, now] = [before.schema, after.schema];
    const inner = (old: JsonSchema = ANY, next: JsonSchema = ANY): Delta[] =>
      this.values({ ...before, schema: old }, { ...after, schema: next });
    const types: Drift[] = [
      ...(isSubtype(was, now) ? [] : ['narrowed' as const]),
      ...(isSubtype(now, was) ? [] : ['widened' as const]),
    ];
    if (types.length === 2) return constraintDeltas(types, before, after);

    const parts = (['allOf', 'x-then', 'anyOf', 'oneOf'] as const).map(
      (keyword) => [was[keyword] ?? [], now[keyword] ?? []] as const,
    );
    if (parts.some(([olds, news]) => olds.length !== news.length))
      return constraintDeltas(['unsure'], before, after);
    const own = withoutRepeats([
      ...constraintDeltas([...types, ...constraintDrifts(was, now)], before, after),
      ...parts.flatMap(([olds, news]) => olds.flatMap((old, index) => inner(old, news[index]))),
    ]);
    if (typeOf(was) !== typeOf(now)) return own;
    if (was.type === 'object') return [...own, ...this.#compareKeys(was, now, inner)];
    if (was.type !== 'array') return own;
    const length = Math.max(was.prefixItems?.length ?? 0, now.prefixItems?.length ?? 0);
    const listed = Array.from({ length }, (_, index) =>
      prefixPaths(
        String(index),
        inner(
          was.prefixItems?.[index] ?? restSchema(was),
          now.prefixItems?.[index] ?? restSchema(now),
        ),
      ),
    );
    const [columns, newColumns] = [was['x-table']?.columns, now['x-table']?.columns];
    const isMoved = columns && newColumns && !isSame(columns, newColumns.slice(0, columns.length));
    return [
      ...own,
      ...listed.flat(),
      ...prefixPaths('*', inner(restSchema(was), restSchema(now))),
      ...(isMoved ? [delta('removed', 'has its columns in other places')] : []),
    ];
  }

  #compareKeys(
    was: JsonSchema,
    now: JsonSchema,
    inner: (old?: JsonSchema, next?: JsonSchema) => Delta[],
  ): Delta[] {
    const keys = new Set([
      ...Object.keys(was.properties ?? {}),
      ...Object.keys(now.properties ?? {}),
    ]);
    const requiredKeys = [was, now].map(({ required }) => new Set(required));
    const named = [...keys].flatMap((key) => {
      const [old, next] = [ownValue(was.properties, key), ownValue(now.properties, key)];
      const [wasRequired, isRequired] = requiredKeys.map((required) => required.has(key));
      if (!next && !restOf(now)) return prefixPaths(key, [delta('removed', 'is removed')]);
      // An input hash without declared keys accepted any key.
      const wasAccepted = restOf(was) || (this.#isInput && !was.properties);
      if (!old && !wasAccepted)
        return prefixPaths(key, [
          isRequired && this.#isInput
            ? delta('narrowed', 'is new and required')
            : delta('added', 'is new'),
        ]);
      const presence =
        wasRequired === isRequired
          ? []
          : [
              isRequired
                ? delta('narrowed', 'is now required')
                : delta('widened', 'is now optional'),
            ];
      return prefixPaths(key, [
        ...presence,
        ...inner(old ?? restSchema(was), next ?? restSchema(now)),
      ]);
    });
    const [oldRest, newRest] = [restSchema(was), restSchema(now)];
    const isOpenness = !restOf(was) && !restOf(now);
    const openness =
      oldRest === newRest || !this.#isInput
        ? []
        : [
            newRest === NEVER
              ? delta('narrowed', 'now refuses undeclared keys')
              : delta('widened', 'now takes undeclared keys'),
          ];
    const names =
      was.propertyNames || now.propertyNames
        ? inner(was.propertyNames ?? { type: 'string' }, now.propertyNames ?? { type: 'string' })
        : [];
    return [
      ...named,
      ...(isOpenness ? openness : prefixPaths('*', inner(oldRest, newRest))),
      ...prefixPaths('(key)', names),
    ];
  }
}
