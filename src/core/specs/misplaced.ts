/** Explains why a value cannot be a spec or a part of one, and says what to write instead. */
import { isHash, propertyOf } from '../values/type-guards.js';
import { childrenOf, type Node } from './node.js';

export const vendorOf = (value: unknown): unknown =>
  propertyOf(propertyOf(value, '~standard'), 'vendor');

const JSON_SCHEMA_KEYS = [
  '$schema',
  '$ref',
  'properties',
  'anyOf',
  'oneOf',
  'allOf',
  'enum',
  'const',
];

function isJsonSchema(value: Record<PropertyKey, unknown>): boolean {
  const isKeyword = (key: string): boolean => key in value && !vendorOf(value[key]);
  return Symbol.for('TypeBox.Kind') in value || ['type', ...JSON_SCHEMA_KEYS].some(isKeyword);
}

/** What to do about an object that was given as a spec, and looks like something other than rules. */
export function adviceForObject(value: unknown): string | undefined {
  if (!isHash(value)) return undefined;
  if (isJsonSchema(value)) {
    return 'A JSON Schema or TypeBox object is not a spec. Use rules such as { string: true }, a valibot schema or another Standard Schema.';
  }
  const holdsSchema = Object.values(value).some(vendorOf);
  return holdsSchema
    ? 'An object of schemas is not a spec. Put it in v.object(), z.object() or { keys: … }.'
    : undefined;
}

/** What to do about something that is no kind of spec. */
export function adviceForOther(value: unknown): string {
  const isEffect = propertyOf(value, 'ast') && typeof propertyOf(value, 'pipe') === 'function';
  if (isEffect)
    return 'an Effect schema must pass through Schema.standardSchemaV1 (toStandardSchemaV1 in Effect 4).';
  const hint = typeof value === 'function' ? ' This is a function. Did you forget to call it?' : '';
  return `a spec is a schema such as v.string(), a type name or a rules object.${hint}`;
}

/** What is wrong with something that valibot would run as a schema, if anything is. */
export function faultOfPart(part: unknown, outer: string): string | undefined {
  if (typeof propertyOf(part, '~run') === 'function') return undefined;
  if (propertyOf(part, 'kind') === 'metadata') return undefined;
  const vendor = vendorOf(part);
  if (vendor) {
    return `a schema of ${vendor} cannot stand inside valibot's ${outer}. Write the whole spec with one library, or join the two with the rules { keys: … } or { values: … }.`;
  }
  const advice = adviceForObject(part) ?? 'Use a schema such as v.string() there.';
  return `valibot's ${outer} holds something that is not a valibot schema. ${advice}`;
}

/** What valibot runs inside a node, whether or not it is a schema. */
function partsOf(node: Node): readonly unknown[] {
  const { type } = node;
  if (node.pipe) return node.pipe;
  if (vendorOf(node) !== 'valibot') return [];
  const rest = type.endsWith('_with_rest') ? [node.rest] : [];
  if (node.entries) return [...Object.values(node.entries), ...rest];
  if (Array.isArray(node.items)) return [...node.items, ...rest];
  if (/^(?:union|variant|intersect)$/.test(type)) return node.options ?? [];
  if (/^(?:record|map)$/.test(type)) return [node.key, node.value];
  if (type === 'set') return [node.value];
  return (['item', 'wrapped'] as const).filter((key) => key in node).map((key) => node[key]);
}

/** What is wrong with the parts directly inside a node, if anything is. */
export function faultOfParts(node: Node): string | undefined {
  const outer = node.pipe ? 'pipe' : node.type;
  for (const part of partsOf(node)) {
    const fault = faultOfPart(part, outer);
    if (fault) return fault;
  }
  const child = node.async ? undefined : childrenOf(node).find(({ async }) => async);
  return child && `an async ${child.type} is inside a synchronous ${outer}. Use its async form.`;
}
