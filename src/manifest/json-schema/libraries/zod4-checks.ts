/** The checks of a Zod 4 schema: as keywords where JSON Schema has them, and otherwise as facts. */

import type { Metadata } from '../../../core/specs/libraries/library.types.js';
import type { Zod4Definition, Zod4Schema } from '../../../core/specs/libraries/zod4.js';
import { isRegExp } from '../../../core/values/type-guards.js';
import type { JsonSchema, StatedCheck } from '../../manifest.types.js';
import { customCheck, isShown, stated, withStated } from '../stated-checks.js';
import { constrain, lengthKeywords, patternOf } from './keywords.js';
import type { Walk } from './walk.js';
import { affixOf, zod4Words } from './zod-words.js';

const FORMATS: Readonly<Record<string, string | undefined>> = {
  guid: 'uuid',
  url: 'uri',
  datetime: 'date-time',
  json_string: 'json-string',
  regex: undefined,
  time: undefined,
};

const FLOAT32_MAX = 3.4028234663852886e38;

const NUMBER_FORMATS: Readonly<Record<string, JsonSchema>> = {
  safeint: { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
  int32: { type: 'integer', minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  uint32: { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 },
  float32: { minimum: -FLOAT32_MAX, maximum: FLOAT32_MAX },
  float64: { minimum: -Number.MAX_VALUE, maximum: Number.MAX_VALUE },
};

function formatKeywords({ format = '', pattern, local, precision }: Zod4Definition): Metadata {
  const name = Object.hasOwn(FORMATS, format) ? FORMATS[format] : format;
  return {
    format: local || precision === -1 ? undefined : name,
    contentEncoding: format.startsWith('base64') ? format : undefined,
    pattern: isRegExp(pattern) ? patternOf(pattern.source, pattern.flags) : undefined,
  };
}

function keywordsOf(def: Zod4Definition, schema: JsonSchema): Metadata {
  switch (def.check) {
    case 'greater_than':
      return { [def.inclusive ? 'minimum' : 'exclusiveMinimum']: def.value };
    case 'less_than':
      return { [def.inclusive ? 'maximum' : 'exclusiveMaximum']: def.value };
    case 'multiple_of':
      return { multipleOf: def.value };
    case 'number_format':
      return { ...NUMBER_FORMATS[def.format ?? ''] };
    case 'min_length':
    case 'max_length':
    case 'length_equals':
      return lengthKeywords(schema, def.minimum ?? def.length, def.maximum ?? def.length);
    case 'string_format':
      return formatKeywords(def);
    default:
      return {};
  }
}

const checksOf = (def: Zod4Definition): Zod4Definition[] =>
  (def.checks ?? []).map((check) => check._zod.def);

const isRewrite = ({ check }: Zod4Definition): boolean => check === 'overwrite';

/** The options of a format that narrow it, such as the version of a UUID or the protocol of a URL. */
function formatOptions({
  version,
  pattern,
  protocol,
  hostname,
  alg,
}: Zod4Definition): StatedCheck[] {
  if (version && isRegExp(pattern)) return [stated('matches', pattern)];
  return protocol || hostname || alg ? [customCheck()] : [];
}

/** States each check that the keywords of `schema` do not show. `applied` are those that gave it keywords. */
function withUnshown(
  schema: JsonSchema,
  checks: readonly Zod4Definition[],
  applied: ReadonlySet<Zod4Definition>,
): JsonSchema {
  const words = checks
    .filter(({ check }) => check && !/^(overwrite|describe|meta)$/.test(check))
    .flatMap((check) => {
      const isKeyword =
        applied.has(check) &&
        affixOf(check) === undefined &&
        isShown(keywordsOf(check, schema), schema);
      return [...(isKeyword ? [] : [zod4Words(check, schema.type)]), ...formatOptions(check)];
    });
  return withStated(schema, ...words);
}

/** Only the checks before the first rewrite hold for the input, and those after the last for the output. */
export function withChecks(
  base: JsonSchema,
  def: Zod4Definition,
  walk: Walk<Zod4Schema>,
): JsonSchema {
  // `z.instanceof` is a check itself, which its schema has stated already.
  const checks = def.type === 'custom' ? checksOf(def) : [def, ...checksOf(def)];
  const holding =
    walk.side === 'input' ? checks : checks.slice(checks.findLastIndex(isRewrite) + 1);
  const applied = new Set<Zod4Definition>();
  if (base['x-type']) return withUnshown(base, holding, applied);
  let schema = base;
  for (const [index, check] of checks.entries()) {
    const between = walk.side === 'input' ? checks.slice(0, index) : checks.slice(index);
    const rewrites = between.filter(isRewrite);
    const keywords = keywordsOf(check, base);
    const isImplied =
      walk.side === 'input' &&
      check.check === 'min_length' &&
      rewrites.every(({ tx }) => String(tx).endsWith('.trim()'));
    if (rewrites.length === 0 || isImplied) {
      schema = constrain(schema, keywords);
      applied.add(check);
    } else if (Object.keys(keywords).length > 0) walk.note(JSON.stringify(keywords));
    if (check.check === 'multiple_of' && !Number.isInteger(check.value))
      walk.note(`${check.value}`);
  }
  return withUnshown(schema, holding, applied);
}

const TYPES_WITHOUT_KEYWORDS = ['date', 'bigint', 'set', 'map'];
const FIELDS_WITHOUT_KEYWORDS = ['coerce', 'fn', 'tx', 'transform', 'protocol', 'hostname'];

/** Saved manifests hold a hash of these facts, so a change to their wording shows in a diff. */
export function factsOf({ _zod: { def } }: Zod4Schema): string[] {
  const checks = checksOf(def);
  const own = [def, ...checks].flatMap((part) => [
    ...FIELDS_WITHOUT_KEYWORDS.filter((name) => part[name]).map((name) => `${name} ${part[name]}`),
    ...(isRegExp(part.pattern) && part.pattern.flags ? [String(part.pattern)] : []),
    ...(part.check === 'custom' ? ['custom'] : []),
  ]);
  const bounds = TYPES_WITHOUT_KEYWORDS.includes(def.type ?? '')
    ? checks.map(({ check, value, minimum, maximum, size, inclusive }) =>
        [check, value?.valueOf(), minimum, maximum, size, inclusive].join(),
      )
    : [];
  const isCollection = def.type === 'set' || def.type === 'map';
  const inner = (isCollection ? [def.keyType, def.valueType] : [def.in, def.out]).flatMap((node) =>
    node ? [[def.type, node._zod.def.type, ...factsOf(node)].join()] : [],
  );
  return [...own, ...bounds, ...inner];
}
