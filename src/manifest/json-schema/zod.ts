/** What Zod's own JSON Schema leaves out. */
import { schemaOfType } from './leaf-schemas.js';

interface ZodNode {
  readonly _zod: { readonly def: Definition };
}

/** The fields of a schema's definition, or of a check's, that matter here. */
interface Definition extends Readonly<Record<string, unknown>> {
  readonly type?: string;
  readonly checks?: readonly ZodNode[];
}

const OMITTED_TYPES = ['date', 'bigint', 'set', 'map'];
const OMITTED_FIELDS = ['coerce', 'fn', 'tx', 'transform', 'protocol', 'hostname'];

function omittedFacts({ _zod: { def } }: ZodNode): string[] {
  const checks = (def.checks ?? []).map((check) => check._zod.def);
  const own = [def, ...checks].flatMap((part) => [
    ...OMITTED_FIELDS.filter((field) => part[field]).map((field) => `${field} ${part[field]}`),
    ...(part.pattern instanceof RegExp && part.pattern.flags ? [String(part.pattern)] : []),
    ...(part.check === 'custom' ? ['custom'] : []),
  ]);
  const bounds = OMITTED_TYPES.includes(def.type ?? '')
    ? checks.map(({ check, value, minimum, maximum, size, inclusive }) =>
        [check, value?.valueOf(), minimum, maximum, size, inclusive].join(),
      )
    : [];
  // Zod describes only one end of a pipe, and nothing inside a set or a map.
  const inside =
    def.type === 'pipe'
      ? [def.in, def.out]
      : def.type === 'set' || def.type === 'map'
        ? [def.keyType, def.valueType]
        : [];
  const inner = (inside.filter(Boolean) as ZodNode[]).map((node) =>
    [def.type, node._zod.def.type, ...omittedFacts(node)].join(),
  );
  return [...own, ...bounds, ...inner];
}

/**
 * Options for Zod's converter, which otherwise throws on a date. What it leaves out is added to
 * `omitted`.
 */
export function zodOptions(omitted: Set<string>): Record<string, unknown> {
  return {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: object }): void {
      const { type } = zodSchema._zod.def;
      if (type === 'date' || type === 'bigint') Object.assign(jsonSchema, schemaOfType(type));
      for (const fact of omittedFacts(zodSchema)) omitted.add(fact);
    },
  };
}
