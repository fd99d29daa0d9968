/** Finds the options of a union that may be another version of a given option. */
import { typeOf } from '../../manifest/schema-reading.js';
import { valuesOf } from './constraints.js';
import { areCounterparts, type Shape, tagOf } from './shapes.js';

/** In a union up to this wide, every option is a candidate. */
const NARROW = 32;

/** How many candidates a wider union offers, so that a diff takes linear time. */
const MAX_CANDIDATES = 8;

/** Marks an option with no listed values and no keys, which may cover many others. */
const OPEN = 'open';

/** What an option can be recognised by: its type, bounds, values, keys and discriminators. */
function featuresOf({ schema }: Shape): string[] {
  const keys = Object.entries(schema.properties ?? {}).flatMap(([name, key]) => [
    ['key', name],
    ...(tagOf(key) === undefined ? [] : [['tag', name, tagOf(key)]]),
  ]);
  const values = valuesOf(schema)?.map((value) => ['value', value]) ?? [];
  const scalars = Object.entries(schema).filter(([, value]) => typeof value !== 'object');
  return [...keys, ...values, ...scalars, ['type', typeOf(schema)]].map((one) =>
    JSON.stringify(one),
  );
}

/**
 * A wide union offers the options that share the rarest features with the given one. Missing the
 * closest option can only make a change look more severe.
 */
export function counterpartFinder(options: readonly Shape[]): (shape: Shape) => Shape[] {
  if (options.length <= NARROW)
    return (shape) => options.filter((other) => areCounterparts(shape, other));
  const index = new Map<string, Shape[]>();
  for (const option of options) {
    const isOpen = !valuesOf(option.schema) && !option.schema.properties;
    for (const feature of [...featuresOf(option), ...(isOpen ? [OPEN] : [])]) {
      const alike = index.get(feature) ?? [];
      index.set(feature, alike);
      alike.push(option);
    }
  }
  const firstFew = (some: readonly Shape[] = []): Shape[] => some.slice(0, MAX_CANDIDATES);
  return (shape) => {
    const groups = featuresOf(shape).map((feature) => index.get(feature) ?? []);
    const alike = groups.sort((left, right) => left.length - right.length).flatMap(firstFew);
    const suited = (some: readonly Shape[]): Shape[] =>
      firstFew([...new Set(some)].filter((other) => areCounterparts(shape, other)));
    return [...new Set([...suited(alike), ...suited(firstFew(index.get(OPEN)))])];
  };
}
