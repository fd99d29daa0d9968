type Compact<TFields> = {
  [TKey in keyof TFields as undefined extends TFields[TKey] ? never : TKey]: TFields[TKey];
} & {
  [TKey in keyof TFields as undefined extends TFields[TKey] ? TKey : never]?: Exclude<
    TFields[TKey],
    undefined
  >;
};

/** Drops the fields that are `undefined`, which JSON cannot hold. */
export function compact<TFields extends object>(fields: TFields): Compact<TFields> {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Compact<TFields>;
}

/** A copy of a list, or undefined if it is empty. */
export function unlessEmpty<TItem>(items: readonly TItem[] | undefined): TItem[] | undefined {
  return items?.length ? [...items] : undefined;
}
