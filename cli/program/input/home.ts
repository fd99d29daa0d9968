/** Tilde expansion for `~/` at the start of a path. No shell does it after `--name=`, or in a config file. */
import type { Field } from '../../../src/argv/fields.js';
import { isHash } from '../../../src/core/values/type-guards.js';
import { elementShapes, presentShapes } from '../../../src/manifest/schema-reading.js';
import { Text } from '../../../src/manifest/values/text.js';
import { withHome } from '../../terminal/folders.js';
import type { Environment } from '../../terminal/io.js';
import { Source } from './layer.js';

function expandHomeAt(value: unknown, [step, ...rest]: Field['steps'], env: Environment): unknown {
  if (value instanceof Text)
    return step === undefined && !(value instanceof Source)
      ? new Text(withHome(value.source, env))
      : value;
  if (Array.isArray(value)) return value.map((item) => expandHomeAt(item, rest, env));
  if (typeof step !== 'string' || !isHash(value) || !Object.hasOwn(value, step)) return value;
  return { ...value, [step]: expandHomeAt(value[step], rest, env) };
}

export function expandHome(params: unknown, fields: readonly Field[], env: Environment): unknown {
  const isPath = (field: Field): boolean =>
    [...presentShapes(field.schema, field.root), ...elementShapes(field)].some((shape) =>
      /path|folder/.test(shape['x-filesystem'] ?? ''),
    );
  return fields.filter(isPath).reduce((all, { steps }) => expandHomeAt(all, steps, env), params);
}
