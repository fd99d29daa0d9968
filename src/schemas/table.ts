import * as v from 'valibot';
import { checkSyncSpec } from '../core/declare/check-spec.js';
import { checkKeys, throwDefinitionError } from '../core/errors/declaring.js';
import { addIssue, asNode, type Dataset, type Node, pipeOf } from '../core/specs/node.js';
import { cellOf } from '../core/specs/rows.js';
import { TYPE_TESTS } from '../core/specs/rule-table.js';
import type { Infer, InferKeys, Side, Spec } from '../core/specs/spec.types.js';
import { toNode } from '../core/specs/to-node.js';
import { MAX_ISSUES } from '../core/values/limits.js';
import { isHash } from '../core/values/type-guards.js';
import { stringify } from '../manifest/values/encode.js';
import { keywords, oneShapeOf } from './parts.js';

/** A column's spec, alone or with a description. */
type Field = Spec | DescribedField;
type DescribedField = { readonly spec: Spec; readonly description?: string };
type Fields = { readonly [name: string]: Field };

export interface TableOptions<TFields extends Fields = Fields> {
  /** The columns, in order. */
  readonly fields: TFields;
  /** The column, or columns, that no two rows have in common. */
  readonly primaryKey?:
    | NoInfer<keyof TFields & string>
    | readonly NoInfer<keyof TFields & string>[];
  /** Rows may have further columns. */
  readonly allowExtraFields?: boolean;
  /** Rows may have further columns whose names start with `_`. */
  readonly allowUnderscoreFields?: boolean;
}

type Specs<TFields> = {
  [TName in keyof TFields]: TFields[TName] extends { spec: infer TSpec } ? TSpec : TFields[TName];
};
type Cell<TFields, TSide extends Side> = Infer<Specs<TFields>[keyof TFields], TSide>;
type Row<TFields, TSide extends Side> =
  InferKeys<Specs<TFields>, TSide> | readonly Cell<TFields, TSide>[] | Cell<TFields, TSide>;

export type TableSchema<TFields> = v.GenericSchema<
  readonly Row<TFields, 'input'>[],
  Row<TFields, 'output'>[]
> & {
  /** Exists only as a type. */
  readonly '~table': true;
};

function isDescribed(field: Field): field is DescribedField {
  return isHash(field) && 'spec' in field;
}

function columnNode(name: string, field: Field): Node {
  const { spec, description } = isDescribed(field)
    ? field
    : { spec: field, description: undefined };
  checkSyncSpec(`Field ${name} of table()`, spec);
  const node = toNode(spec, { unknown: 'strip' });
  return description === undefined ? node : pipeOf([node, asNode(v.description(description))]);
}

/** An action that rejects the items of a valid value that `offenders` picks out. */
function rejectItems(
  type: string,
  message: string,
  offenders: (value: never) => Iterable<unknown>,
): Node {
  return {
    kind: 'validation',
    type,
    message,
    '~run'(dataset: Dataset): Dataset {
      for (const key of dataset.typed ? offenders(dataset.value as never) : []) {
        if ((dataset.issues?.length ?? 0) > MAX_ISSUES) break;
        addIssue(dataset, { kind: 'validation', type, message, path: [{ key }] });
      }
      return dataset;
    },
  };
}

function uniqueBy(key: readonly string[], columns: readonly string[]): Node {
  return rejectItems(
    'primary_key',
    `must have a unique ${key.join(' and ')}`,
    function* (rows: unknown[]) {
      const seen = new Set<string>();
      for (const [index, row] of rows.entries()) {
        const identity = stringify(key.map((name) => cellOf(row, name, columns.indexOf(name))));
        if (seen.has(identity)) yield index;
        seen.add(identity);
      }
    },
  );
}

function rowNode(
  columns: Record<string, Node>,
  { allowExtraFields, allowUnderscoreFields }: Omit<TableOptions, 'primaryKey'>,
): Node {
  const build = (schema: (parts: never) => unknown, parts: object): Node =>
    Reflect.apply(schema, undefined, [parts]);
  const cells = Object.values(columns);
  const array = build(allowExtraFields ? v.looseTuple : v.strictTuple, cells);
  let object = build(
    allowExtraFields || allowUnderscoreFields ? v.looseObject : v.strictObject,
    columns,
  );
  if (allowUnderscoreFields && !allowExtraFields) {
    const unknownKeys = (row: object): string[] =>
      Object.keys(row).filter((name) => !name.startsWith('_') && !Object.hasOwn(columns, name));
    object = pipeOf([
      object,
      rejectItems('unknown', 'may have further keys only if they start with _', unknownKeys),
    ]);
  }
  const single = cells.length === 1 ? cells : [];
  return oneShapeOf([object, array, ...single], (row) =>
    Array.isArray(row) ? array : TYPE_TESTS.hash(row) ? object : (single[0] ?? object),
  );
}

/**
 * A list of rows with ordered, described and validated columns. A row is an object, an array in
 * column order, or, where there is one column, its value.
 *
 * @example
 * .returns(table({ fields: { id: 'integer', name: 'string' }, primaryKey: 'id' }))
 */
export function table<const TFields extends Fields>(
  options: TableOptions<TFields>,
): TableSchema<TFields> {
  checkKeys('table()', 'option', options, [
    'fields',
    'primaryKey',
    'allowExtraFields',
    'allowUnderscoreFields',
  ]);
  const fields = TYPE_TESTS.hash(options.fields) ? Object.entries(options.fields) : [];
  if (fields.length === 0)
    throwDefinitionError('table()', 'fields must be an object with a spec for each column.');
  const names = fields.map(([name]) => name);
  const primaryKey: string[] = [options.primaryKey ?? []].flat();
  const unknownColumn = primaryKey.find((name) => !names.includes(name));
  if (unknownColumn !== undefined)
    throwDefinitionError('table()', `the primary key ${unknownColumn} is not a field.`);

  const columns = Object.fromEntries(
    fields.map(([name, field]) => [name, columnNode(name, field)]),
  );
  const isKeyed = primaryKey.length > 0;
  return pipeOf([
    Reflect.apply(v.array, undefined, [rowNode(columns, options)]),
    ...(isKeyed ? [uniqueBy(primaryKey, names)] : []),
    asNode(keywords({ 'x-table': isKeyed ? { columns: names, primaryKey } : { columns: names } })),
  ]) as never; // the nodes are put together at run time, so their type is stated rather than inferred
}
