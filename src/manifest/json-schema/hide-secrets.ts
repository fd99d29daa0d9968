/** Takes the values of secrets out of a schema, since a manifest is public. */
import type { Side } from '../../core/specs/spec.types.js';
import type { JsonSchema } from '../manifest.types.js';
import { listedValues, targetOf } from '../schema-reading.js';
import { subschemasOf } from '../subschemas.js';
import { withRule } from './action-keywords.js';
import { fingerprintOf } from './fingerprints.js';
import { publishedAs } from './publish.js';

function reachable(
  starts: readonly JsonSchema[],
  next: (schema: JsonSchema) => readonly JsonSchema[],
): Set<JsonSchema> {
  const reached = new Set(starts);
  for (const schema of reached) for (const other of next(schema)) reached.add(other);
  return reached;
}

/** A secret that must be one of some texts is given away by their list. Only their number is hashed. */
function hideChoices(schema: JsonSchema): void {
  const choices = listedValues(schema);
  if (!choices?.some((choice) => typeof choice === 'string')) return;
  delete schema.const;
  delete schema.enum;
  delete schema['x-enum-varnames'];
  Object.assign(schema, publishedAs(schema, { const: null, enum: null }));
  const text = 'must be one of the secret values';
  const fingerprint = fingerprintOf(choices.length);
  Object.assign(schema, withRule(schema, { rule: 'one_of', text, fingerprint }));
}

function hideValues(schema: JsonSchema): void {
  if (schema.default !== undefined || schema['x-default-number']) schema['x-default'] = 'secret';
  delete schema.default;
  delete schema['x-default-number'];
  delete schema.examples;
}

/** Removes every default and example, in place, from a schema whose secrets cannot be located. */
export function hideAllValues(root: JsonSchema): void {
  for (const schema of reachable([root], subschemasOf)) hideValues(schema);
}

/**
 * Removes the default and the examples of each secret, of whatever lies inside one, and of
 * whatever holds one. It changes `root` in place, which must be a tree.
 */
export function hideSecretValues(root: JsonSchema, side: Side, isSecret: boolean): void {
  const inside = (schema: JsonSchema): JsonSchema[] => {
    const { $defs, ...own } = schema;
    const target = targetOf(schema, root);
    return [...subschemasOf(own), ...(target ? [target] : [])];
  };
  const all = [...reachable([root], subschemasOf)];
  const secrets = all.filter((one) => one['x-options']?.secret || (isSecret && one === root));
  if (secrets.length === 0) return;

  const holders = new Map(all.map((schema): [JsonSchema, JsonSchema[]] => [schema, []]));
  for (const schema of all) for (const inner of inside(schema)) holders.get(inner)?.push(schema);
  const around = reachable(secrets, (schema) => holders.get(schema) ?? []);
  for (const schema of [...around, ...reachable(secrets, inside)]) hideValues(schema);
  if (side === 'output') return;
  // The keys of a secret hash keep their choices, which tell its variants apart.
  for (const schema of reachable(secrets, (one) => (one.type === 'object' ? [] : inside(one))))
    hideChoices(schema);
}
