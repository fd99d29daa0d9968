/** Parameters and their nested keys, as lines of the manual. */

import { declaredForm } from '../../manifest/declared-form.js';
import type { JsonSchema, OptionsManifest, ParamManifest } from '../../manifest/manifest.types.js';
import { optionsOf, resolve, restOf, typeOf } from '../../manifest/schema-reading.js';
import { say } from '../../text/language/say.js';
import { factsOf } from './facts.js';

/** One line of a list, such as `one: required, integer`, with what belongs under it. */
export interface Entry {
  readonly term: string;
  readonly facts: string;
  readonly description?: string | undefined;
  readonly entries?: readonly Entry[];
}

/** The `$ref`s expanded so far. Each is expanded once, which also ends a recursion. */
type Shown = Set<string>;

function valueEntry(
  value: OptionsManifest & Pick<ParamManifest, 'name' | 'required' | 'schema'>,
  description: string | undefined,
  root: JsonSchema,
  shown: Shown,
): Entry {
  const { name, required, schema, secret } = value;
  if (typeOf(schema) === 'never') return { term: name, facts: say('forbidden'), description };
  const facts = [
    required ? say('required') : say('optional'),
    ...factsOf(schema, root),
    ...(secret ? [say('secret')] : []),
  ];
  return {
    term: name,
    facts: facts.join(', '),
    description,
    entries: keyEntries(schema, root, shown),
  };
}

/** The named keys inside a value, looking through arrays, unions and references. */
export function keyEntries(given: JsonSchema, root = given, shown: Shown = new Set()): Entry[] {
  const { $ref } = declaredForm(given);
  if ($ref !== undefined) {
    if (shown.has($ref)) return [{ term: '…', facts: say('the same shape again') }];
    shown.add($ref);
  }
  const schema = resolve(given, root);
  const inner = (child: JsonSchema | undefined): Entry[] =>
    child ? keyEntries(child, root, shown) : [];
  // The first shape of a table's rows is the object, whose keys are its columns.
  if (schema['x-table']) return inner(resolve(restOf(schema) ?? {}, root).anyOf?.[0]);
  const requiredKeys = new Set(schema.required);
  const keys = Object.entries(schema.properties ?? {}).map(([name, key]) => {
    const required = requiredKeys.has(name);
    return valueEntry(
      { name, required, schema: key, ...resolve(key, root)['x-options'] },
      key.description,
      root,
      shown,
    );
  });
  const labelEntries = (label: (index: number) => string, children: JsonSchema[] = []): Entry[] =>
    children
      .map((child, index) => ({
        term: label(index),
        facts: '',
        description: child.description,
        entries: inner(child),
      }))
      .filter(({ entries, description }) => entries.length > 0 || description);
  const shapes = labelEntries(() => say('or'), optionsOf(schema));
  return [
    ...keys,
    ...(shapes.length === 1
      ? (shapes[0]?.entries ?? [])
      : shapes.map((shape, index) => (index === 0 ? { ...shape, term: say('either') } : shape))),
    ...labelEntries((index) => say('element {0}', index), schema.prefixItems),
    ...(schema.allOf ?? []).flatMap(inner),
    ...inner(restOf(schema)),
  ];
}

export function paramEntry(param: ParamManifest): Entry {
  return valueEntry(param, param.description, param.schema, new Set());
}
