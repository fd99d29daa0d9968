/** `.params()`: makes a parameter of each key of an object schema, or of a plain object of specs. */
import * as v from 'valibot';
import { checkKeys, throwDefinitionError } from '../errors/declaring.js';
import { ZOD3, zod3KeysOf } from '../specs/libraries/zod3.js';
import { ZOD4, zod4KeysOf } from '../specs/libraries/zod4.js';
import { asNode, flatPipe, isNode, type Node } from '../specs/node.js';
import type { Spec } from '../specs/spec.types.js';
import { isStandard } from '../specs/standard-schema.js';
import { toNode } from '../specs/to-node.js';
import { isHash, propertyOf } from '../values/type-guards.js';
import { checkSpec } from './check-spec.js';
import type { Draft, ParamOptions } from './method.types.js';
import { otherKeysOf } from './other-keys.js';
import { withParam } from './params.js';

type Keys = Readonly<Record<string, unknown>>;

function keysOfZod(spec: object): Keys | undefined {
  const [zod4, zod3] = [ZOD4.rootOf(spec), ZOD3.rootOf(spec)];
  return zod4 ? zod4KeysOf(zod4) : zod3 && zod3KeysOf(zod3);
}

interface ArkProperty {
  readonly key: string;
  readonly kind: 'required' | 'optional';
  readonly value: Spec;
  readonly default?: unknown;
}

function arkPropertiesOf(type: unknown): readonly ArkProperty[] | undefined {
  try {
    const ark = type as { props: ArkProperty[]; extends(other: string): boolean }; // its documented members
    return ark.extends('unknown[]') ? undefined : ark.props;
  } catch {
    return undefined; // it throws for what is no object
  }
}

/** ArkType says on the object, and not on a key's own type, that the key may be left out. */
function keysOfArkType(schema: unknown): Keys | undefined {
  // A type with a morph or a narrow has keys only on its input side.
  const properties = arkPropertiesOf(schema) ?? arkPropertiesOf(propertyOf(schema, 'in'));
  if (!properties) return undefined;
  const specOf = ({ kind, value, default: fallback }: ArkProperty): unknown =>
    kind === 'required'
      ? value
      : Reflect.apply(v.optional, undefined, [toNode(value, { unknown: 'keep' }), fallback]);
  return Object.fromEntries(properties.map((property) => [property.key, specOf(property)]));
}

function keysOf(spec: unknown): Keys | undefined {
  if (isNode(spec)) return spec.entries;
  if (!isStandard(spec)) return isHash(spec) ? spec : undefined;
  return spec['~standard'].vendor === 'arktype' ? keysOfArkType(spec) : keysOfZod(spec);
}

/** Whether validating each key by itself does all that the schema does. */
function isOnlyKeys(node: Node): boolean {
  const [, ...steps] = flatPipe(node);
  return node.message === undefined && steps.every(({ kind }) => kind === 'metadata');
}

export function withObjectParams(
  draft: Draft,
  spec: unknown,
  options: Readonly<Record<string, ParamOptions | undefined>> = {},
): Pick<Draft, 'params' | 'objectChecks'> {
  const where = `Parameters of method ${draft.name}`;
  const keys = keysOf(spec);
  if (!keys)
    throwDefinitionError(
      where,
      '.params() takes an object schema of valibot, Zod or ArkType, or a plain object of specs. For a union, use .signature().',
    );
  const names = Object.keys(keys);
  checkKeys(where, 'parameter', options, names);
  const params = names.reduce<Draft['params']>(
    (earlier, name) =>
      withParam(
        draft.name,
        earlier,
        name,
        keys[name],
        Object.hasOwn(options, name) ? options[name] : undefined,
      ),
    draft.params,
  );
  if (!isStandard(spec)) return { params, objectChecks: draft.objectChecks };
  checkSpec(where, spec);
  const otherKeys = otherKeysOf(spec);
  const isPlain = !otherKeys && isNode(spec) && isOnlyKeys(asNode(spec));
  return {
    params,
    objectChecks: isPlain
      ? draft.objectChecks
      : [...draft.objectChecks, { names, spec, otherKeys }],
  };
}
